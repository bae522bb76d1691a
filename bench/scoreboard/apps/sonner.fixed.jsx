import { Toaster, toast } from "sonner-fixed";
import { start } from "./sonner.jsx";

start({ toast, Toaster });
