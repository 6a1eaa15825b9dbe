// Things going out and coming in: the share dialog, the clipboard, and uploads.
(() => {
  gcdash.actions.openShare = () => {
    if (!gcdash.page) return gcdash.tell("Open a scenario first.", 4);
    gcdash.byId("share-link").textContent = gcdash.link.href();
    for (const id of ["share-qr", "share-python", "share-problem"]) gcdash.setProps(id, { children: "" });
    gcdash.setProps("share-opened", { data: { page: gcdash.page.page } });
    gcdash.byId("share").showModal();
  };
  gcdash.actions.closeShare = () => gcdash.byId("share").close();

  // The text is selected first: a lab's server is often plain HTTP, where browsers offer no clipboard API.
  gcdash.actions.copy = async (id, button) => {
    getSelection().selectAllChildren(gcdash.byId(id));
    const written = navigator.clipboard?.writeText(gcdash.byId(id).textContent) ?? Promise.reject();
    const copied = await written.then(
      () => true,
      () => document.execCommand("copy"),
    );
    button.dataset.result = copied ? " ✓" : ": press Ctrl+C";
    setTimeout(() => delete button.dataset.result, 3000);
  };

  // Emptying the chooser lets the same file be chosen again after it has been edited.
  gcdash.tableGiven = (contents, _clicks, name, text) => {
    const { callback_context: context, no_update: same } = window.dash_clientside;
    if (!context.triggered_id.endsWith("-read")) return contents ? [{ name, contents }, null] : [same, same];
    return new Promise((resolve) => {
      const reader = new FileReader(); // pasted cells go the way of a file
      reader.onload = () => resolve([{ name: "Pasted cells", contents: reader.result }, same]);
      reader.readAsDataURL(new Blob([text ?? ""]));
    });
  };

  function refuseLarge({ target, dataTransfer }) {
    const { limit, problem, message } = target.closest("[data-limit]")?.dataset ?? {};
    const file = (dataTransfer ?? target).files?.[0];
    if (file && file.size > Number(limit)) gcdash.setProps(problem, { children: message });
  }
  for (const type of ["change", "drop"]) document.addEventListener(type, refuseLarge, true);
})();
