import { Toaster, toast } from "sonner-leaky";
import { start } from "./sonner.jsx";

start({ toast, Toaster });
