import { mount } from "svelte";
import Hello from "./Hello.svelte";

export const { listen } = mount(Hello, { target: document.getElementById("host") });
