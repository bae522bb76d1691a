import { createPanelHost } from "../extension/host/panel-host.ts";
import { createEnvironment } from "./app/environment.ts";
import { mount } from "./app/mount.tsx";
import { Panel } from "./app/panel.tsx";
import { pollWhileVisible } from "./store/polling.ts";
import { Store } from "./store/store.ts";
import { StoreContext } from "./store/use-store.ts";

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
