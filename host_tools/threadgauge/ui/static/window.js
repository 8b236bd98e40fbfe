// What every page shares. The server renders all that is shown; this only asks for it and puts it in place.
//
//   data-view="URL"     an element that is filled from URL, again whenever anything has changed
//   data-asks="FORM"    on a view: the form whose fields are its question, and which it follows as one types
//   data-confirm="ID"   on a button: the dialog that must be answered first
//   data-with="FORM"    on a form: another whose fields go with it, as they are at the moment of sending
//   data-alarm="NAME"   an element that sounds an alarm when it first appears under that name
//   data-at-once        a form that is sent as soon as a field changes
//   data-reloads        a form that changes all that its page shows
//   data-drop           a form that sends a file as soon as one is chosen or dropped

const QUICK_MS = 250;
const SLOW_MS = 1000;
const notice = document.getElementById("notice");
const activity = document.getElementById("activity");
const loading = new Set();
const outdated = new Set();
const shown = new WeakMap();
let revision = Number(document.body.dataset.revision);
let timer;
let audio;
let alarm;

export function complain(text) {
  notice.querySelector("p").textContent = text;
  notice.hidden = !text;
}

export function sound(pitches) {
  pitches.forEach((hertz, at) => {
    audio ??= new AudioContext();
    const tone = new OscillatorNode(audio, { frequency: hertz });
    tone.connect(new GainNode(audio, { gain: 0.05 })).connect(audio.destination);
    tone.start(audio.currentTime + at * 0.12);
    tone.stop(audio.currentTime + at * 0.12 + 0.08);
  });
}

// Keeps the keyboard's place, and whatever was unfolded.
function fill(element, html) {
  if (shown.get(element) === html) return;
  shown.set(element, html);
  const focused = element.contains(document.activeElement) && document.activeElement.id;
  const unfolded = [...element.querySelectorAll("details[id][open]")].map((each) => each.id);
  element.innerHTML = html;
  for (const id of unfolded) document.getElementById(id)?.setAttribute("open", "");
  if (focused) document.getElementById(focused)?.focus();
  const name = element.querySelector("[data-alarm]")?.dataset.alarm;
  if (name && name !== alarm) sound([880, 440, 880, 440]);
  alarm = name ?? alarm;
}

function question(view) {
  const form = document.getElementById(view.dataset.asks);
  return form ? `?${new URLSearchParams([...new FormData(form)].filter(([, value]) => value))}` : "";
}

// A view has one request under way at a time, so that typing cannot pile them up behind a slow one.
async function refresh(view) {
  outdated.add(view);
  if (loading.has(view)) return;
  loading.add(view);
  try {
    while (outdated.delete(view)) {
      const query = question(view);
      const response = await fetch(view.dataset.view + query);
      const text = await response.text();
      if (query !== question(view)) continue; // It answers what was typed before.
      fill(view, response.ok ? text : "");
      if (!response.ok) complain(text);
      if (view.dataset.asks) history.replaceState(null, "", location.pathname + query);
      view.removeAttribute("aria-busy");
    }
  } catch {
    fill(view, "");
    poll();
  }
  loading.delete(view);
}

function refreshAll() {
  document.querySelectorAll("[data-view]").forEach(refresh);
}

async function poll() {
  clearTimeout(timer);
  let news;
  try {
    news = await (await fetch(activity.dataset.url)).json();
  } catch {
    // Nothing on a dead page may be trusted to follow what is typed.
    document.body.classList.add("ended");
    return;
  } finally {
    clearTimeout(timer);
    timer = setTimeout(poll, news?.running ? QUICK_MS : SLOW_MS);
  }
  if (document.body.classList.contains("ended")) return location.reload();
  fill(activity, news.html);
  const chooser = document.getElementById("gauge");
  if (document.activeElement !== chooser || news.running) chooser.value = news.gauge;
  if (news.revision !== revision) {
    revision = news.revision;
    refreshAll();
  }
}

export async function post(url, body) {
  const response = await fetch(url, { method: "POST", body });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

function save(blob, name) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function confirmed(id) {
  const dialog = document.getElementById(id);
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(dialog.returnValue === "yes"), { once: true });
  });
}

async function send(form, button) {
  const body = new FormData(form, button);
  const other = document.getElementById(form.dataset.with);
  for (const [name, value] of other ? new FormData(other) : []) body.append(name, value);
  if (button?.dataset.confirm && !(await confirmed(button.dataset.confirm))) return;
  const most = Number(document.body.dataset.mostBytes);
  complain("");
  form.setAttribute("aria-busy", "true");
  try {
    for (const value of body.values()) {
      if (value.size > most) throw new Error(`${value.name} is larger than ${most / 1e6} MB: split it.`);
    }
    const response = await post(button?.getAttribute("formaction") ?? form.getAttribute("action"), body);
    const name = response.headers.get("Content-Disposition")?.match(/filename="?([^";]+)/)?.[1];
    if (name) save(await response.blob(), name);
    else if ("reloads" in form.dataset) location.reload();
  } catch (error) {
    complain(error.message);
  }
  form.removeAttribute("aria-busy");
  if ("drop" in form.dataset) form.elements.file.value = ""; // so that the same file can be chosen again once it is corrected
  await poll();
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  // Enter in a field submits with the form's first button, which the user has not asked for.
  const isPressed = !document.activeElement.matches("input");
  if (form.method === "dialog" || (event.submitter?.formTarget && isPressed)) return;
  event.preventDefault();
  if (form.method !== "post" || form.hasAttribute("aria-busy")) return;
  if (!("drop" in form.dataset) && document.querySelector("[data-drop][aria-busy]")) complain("A file is still being read: wait for it.");
  else send(form, event.submitter);
});

document.addEventListener("input", (event) => {
  const id = event.target.form?.id;
  for (const view of document.querySelectorAll(`[data-asks="${id}"]`)) {
    view.setAttribute("aria-busy", "true"); // It fades, if its answer is slow to come.
    refresh(view);
  }
});

document.addEventListener("change", (event) => {
  const form = event.target.form;
  if (form && (event.target.type === "file" || "atOnce" in form.dataset)) form.requestSubmit();
});

document.addEventListener("click", (event) => {
  if (event.target.closest("#notice button")) complain("");
  if (event.target.closest("[data-print]") && !event.target.closest("[aria-busy]")) print();
  // A result that has been seen does not follow to the next page.
  const result = activity.querySelector("[data-state]:not([data-state=running]) form");
  if (result && event.target.closest("a[href]:not([target], .button, .skip)")) navigator.sendBeacon(result.action);
});

// A file that misses its box must not make the browser leave the page.
for (const kind of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(kind, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    const form = event.target.closest?.("[data-drop]") ?? document.querySelector('[data-drop][data-with=""]');
    document.querySelectorAll("[data-drop]").forEach((each) => {
      each.classList.toggle("over", each === form && kind === "dragover");
    });
    if (!form || kind !== "drop") return;
    if (event.dataTransfer.files.length > 1) return complain("Drop one file at a time.");
    form.querySelector("input[type=file]").files = event.dataTransfer.files;
    form.requestSubmit();
  });
}

refreshAll();
poll();
