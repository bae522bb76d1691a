import { createEnvironment } from "../../../panel/app/environment.ts";
import { mount } from "../../../panel/app/mount.tsx";
import { SelectedElement } from "../../../panel/sidebar/selected-element.ts";
import { Sidebar } from "../../../panel/sidebar/sidebar.tsx";
import { pollWhileVisible } from "../../../panel/store/polling.ts";
import { createPanelHost } from "../../host/panel-host.ts";

const host = createPanelHost();
const selected = new SelectedElement(host);

mount(await createEnvironment(host), <Sidebar selected={selected} />);
pollWhileVisible(() => selected.poll());
