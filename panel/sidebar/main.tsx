import { createPanelHost } from "../../extension/host/panel-host.ts";
import { createEnvironment } from "../app/environment.ts";
import { mount } from "../app/mount.tsx";
import { pollWhileVisible } from "../store/polling.ts";
import { SelectedElement } from "./selected-element.ts";
import { Sidebar } from "./sidebar.tsx";

const host = createPanelHost();
const selected = new SelectedElement(host);

mount(await createEnvironment(host), <Sidebar selected={selected} />);
pollWhileVisible(() => selected.poll());
