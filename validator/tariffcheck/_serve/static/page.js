const $ = (selector) => document.querySelector(selector);
const limits = document.body.dataset;
let chosen = []; // [path, File] pairs. The server keeps nothing, so each answer sends them again.
let running = new AbortController();

// Shows progress while `work` runs, and its failure. Newer work takes over from older.
async function busy(message, work) {
  running.abort();
  const { signal } = (running = new AbortController());
  $("#status").textContent = message;
  $("#trouble").hidden = true;
  $("progress").removeAttribute("value");
  $("progress").hidden = false;
  let outcome = "";
  try {
    outcome = await work(signal);
  } catch (error) {
    if (signal.aborted) return;
    $("#trouble").hidden = false;
    $("#trouble").textContent =
      error instanceof TypeError
        ? "The files could not be sent. If one has changed since you chose it, choose it again. " +
          "Otherwise see that tariffcheck serve is still running."
        : error.message;
  }
  if (signal.aborted) return;
  $("#status").textContent = outcome;
  $("progress").hidden = true;
}

async function ask(route, signal, body) {
  if (body) {
    const files = [...body.values()].filter((part) => part instanceof File);
    const size = files.reduce((sum, file) => sum + file.size + 500, 0);
    if (size > limits.bytes || files.length > limits.files) throw new Error(limits.refusal);
    body.set("map", $("#map").value);
  }
  const response = await fetch(route, { method: body ? "POST" : "GET", body, signal });
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

function upload(format) {
  const body = new FormData();
  for (const [path, file] of chosen) body.append("file", file, path);
  if (format) body.set("format", format);
  return body;
}

async function* events(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = "", chunk; !(chunk = await reader.read()).done; ) {
    const lines = chunk.value.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop();
    yield* lines.map((line) => JSON.parse(line));
  }
}

function check(gather) {
  $("#result").hidden = $("#comparison").hidden = true;
  return busy("Checking…", async (signal) => {
    chosen = await gather(signal);
    if (!chosen.length) throw new Error("There is no file in what you dropped.");
    for await (const event of events(await ask("/report", signal, upload()))) {
      if (event.error) throw new Error(event.error);
      if (event.total > 1) {
        $("progress").value = event.done / event.total;
        $("#status").textContent = `Checked ${event.done} of ${event.total}…`;
      }
      if (event.html) {
        URL.revokeObjectURL($("iframe").src);
        $("iframe").src = URL.createObjectURL(new Blob([event.html], { type: "text/html" }));
        $("#result").hidden = false;
        $("#marked").focus();
        const what = chosen.length > 1 ? `${chosen.length} files` : chosen[0][0];
        return `${event.status.toUpperCase()}: ${what}`;
      }
    }
    throw new TypeError();
  });
}

function download(format) {
  return busy("Preparing the download…", async (signal) => {
    const response = await ask("/check", signal, upload(format));
    const header = response.headers.get("Content-Disposition");
    const encoded = header.match(/filename\*=UTF-8''([^;]+)/);
    const link = document.createElement("a");
    link.download = encoded ? decodeURIComponent(encoded[1]) : header.match(/filename="?([^"]+)/)[1];
    link.href = URL.createObjectURL(await response.blob());
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    return `Downloaded ${link.download}`;
  });
}

async function filesIn(entry) {
  if (entry.isFile) return [[entry.fullPath.slice(1), await new Promise(entry.file.bind(entry))]];
  const found = [];
  const reader = entry.createReader();
  for (let batch; (batch = await new Promise(reader.readEntries.bind(reader))).length; ) {
    for (const child of batch) if (!child.name.startsWith(".")) found.push(...(await filesIn(child)));
  }
  return found;
}

for (const button of document.querySelectorAll("[data-opens]")) {
  const input = document.getElementById(button.dataset.opens);
  button.onclick = () => input.click();
  input.onchange = () => {
    const files = [...input.files].map((file) => [file.webkitRelativePath || file.name, file]);
    input.value = "";
    check(() => files);
  };
}
ondragover = (event) => (event.preventDefault(), document.body.classList.add("over"));
ondragleave = () => document.body.classList.remove("over");
ondrop = (event) => {
  event.preventDefault();
  document.body.classList.remove("over");
  const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
  const dropped = items.map((item) => [item.webkitGetAsEntry(), item.getAsFile()]);
  const each = ([entry, file]) => (entry?.isDirectory ? filesIn(entry) : [[file.name, file]]);
  check(async () => (await Promise.all(dropped.map(each))).flat());
};
$("#map").onchange = () => chosen.length && check(() => chosen);
$("#example").onclick = () => {
  $("#map").value = "";
  check(async (signal) => [["example.xlsx", await (await ask("/example", signal)).blob()]]);
};
$("#marked").onclick = () => download("xlsx");
$("#download").onclick = () => download($("#format").value);
$("#compare").onsubmit = (event) => {
  event.preventDefault();
  $("#result").hidden = $("#comparison").hidden = true;
  busy("Comparing…", async (signal) => {
    const response = await ask("/diff", signal, new FormData(event.target));
    $("#comparison").textContent = await response.text();
    $("#comparison").hidden = false;
    $("#comparison").focus();
    return "Compared.";
  });
};
