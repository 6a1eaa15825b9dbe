// What Dash's own controls lack for keyboards and screen readers.
document.addEventListener("gcdash-opened", () => {
  const mend = (holders, selector, action) => {
    for (const holder of gcdash.all(holders)) {
      const found = () => holder.querySelector(selector);
      gcdash.once(found, () => action(found(), holder));
    }
  };

  mend("[data-slider]", "[role=slider]", (thumb, holder) => {
    thumb.ariaLabel = holder.dataset.slider;
    gcdash.describeSlider(holder.firstChild.id);
  });

  mend(".field", "input", (box) => {
    box.setAttribute(
      "aria-describedby",
      ["message", "about"].map((part) => box.id.replace("input", part)).join(" "),
    );
  });

  // A dropdown takes its focus through an input that is hidden from screen readers. Its button can take it itself.
  mend("[data-dropdown]", ".dash-dropdown", (button, holder) => {
    button.previousElementSibling.hidden = true;
    button.tabIndex = 0;
    const label = holder.querySelector("label");
    label.id = `${button.id}-label`;
    button.setAttribute("aria-labelledby", `${label.id} ${button.id}-value`);
  });

  // The button beside it opens the file chooser.
  mend(".upload", "input[type=file]", (input) => (input.hidden = true));
});
