import { mount } from "svelte";
import Brittle from "./Brittle.svelte";

mount(Brittle, { target: document.getElementById("host") });
