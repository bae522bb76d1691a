const tooltips = new Map();

document.addEventListener("pointerover", ({ target }) => {
  if (tooltips.has(target)) target.title = tooltips.get(target).text;
});

export const tooltip = {
  mounted(element, { value }) {
    tooltips.set(element, { text: value, delay: 300 });
  },
};
