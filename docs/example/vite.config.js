export default {
  resolve: { alias: { vue: "vue/dist/vue.esm-bundler.js" } },
  build: { sourcemap: true },
};
