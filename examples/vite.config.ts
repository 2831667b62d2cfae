/** Only to name the pages. Perdure itself needs no setting. */
export default {
  build: { rollupOptions: { input: ["react/index.html", "deck/index.html"] } },
};
