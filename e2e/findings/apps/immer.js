import { produce } from "immer";

const leaks = !location.search.includes("clean");
const store = {
  state: { byId: {}, trail: [] },
  dispatch(change) {
    this.state = produce(this.state, change);
  },
};
let visit = 0;

window.step = () => {
  const id = `visit ${++visit}`;
  store.dispatch(({ byId }) => void Object.assign(byId, { [id]: { visit } }));
  store.dispatch(({ trail }) => void trail.push({ visit }));
  if (!leaks) store.dispatch(() => ({ byId: {}, trail: [] }));
};
