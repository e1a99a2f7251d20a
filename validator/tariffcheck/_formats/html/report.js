for (const findings of document.querySelectorAll(".findings")) {
  const form = findings.querySelector(".filters");
  const items = [...findings.querySelectorAll(".item")];
  form.hidden = false;
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", () => {
    const kinds = [...form.querySelectorAll(":checked")].map((box) => box.value);
    const words = form.querySelector("[type=search]").value.trim().toLowerCase();
    for (const item of items) {
      const { kind, name = item.textContent } = item.dataset;
      item.hidden = (kind && !kinds.includes(kind)) || !name.toLowerCase().includes(words);
    }
    const shown = items.filter((item) => !item.hidden).length;
    form.querySelector("output").value = shown < items.length ? `${shown} of ${items.length}` : "";
  });
}

// Paper cannot be clicked, so everything is opened for printing.
let closed = [];
addEventListener("beforeprint", () => {
  closed = [...document.querySelectorAll("details:not([open])")];
  for (const details of closed) details.open = true;
});
addEventListener("afterprint", () => {
  for (const details of closed) details.open = false;
});
