import { createEnvironment } from "../../panel/app/environment.ts";
import { mount } from "../../panel/app/mount.tsx";
import { Panel } from "../../panel/app/panel.tsx";
import { pollWhileVisible } from "../../panel/store/polling.ts";
import { Store } from "../../panel/store/store.ts";
import { StoreContext } from "../../panel/store/use-store.ts";
import { createPanelHost } from "../host/panel-host.ts";

const environment = await createEnvironment(createPanelHost());
const store = new Store(environment);

mount(
  environment,
  <StoreContext.Provider value={store}>
    <Panel />
  </StoreContext.Provider>,
);
// What is not read before a navigation cannot be preserved.
pollWhileVisible(
  () => store.poll(),
  () => store.preserveLog.value,
);
