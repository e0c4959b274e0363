export { Donors as default } from "../shared/Donors.tsx";
