export { Donors as default } from "../common/Donors.tsx";
