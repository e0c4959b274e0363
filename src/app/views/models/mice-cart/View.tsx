export { Donors as default } from "../mice-drf/Donors.tsx";
