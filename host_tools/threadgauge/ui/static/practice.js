// The simulated gauge. Its time passes only while this page asks for its picture.

import { complain, post, sound } from "./window.js";

const FRAME_MS = 80;
const KEYS = { ArrowUp: "up", ArrowDown: "down", ArrowRight: "ok", ArrowLeft: "back", p: "pedal" };
const bench = document.getElementById("bench");
const byId = (id) => document.getElementById(id);
let presses = Promise.resolve();

function say(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

function show(view) {
  bench.dataset.state = "on";
  if (byId("screen").src !== view.picture) byId("screen").src = view.picture;
  byId("screen").alt = view.text;
  byId("green").classList.toggle("lit", view.green);
  byId("red").classList.toggle("lit", view.red);
  say("lamp", view.green ? "Green lamp on" : view.red ? "Red lamp on" : "Lamps off");
  say("tool-reading", view.reading);
  say("jaws", view.closed ? "Open the jaws" : "Close on the part");
  byId("jaws").value = view.closed ? "open" : "close";
  byId("spindle").style.transform = `translateX(${view.gap * 34 - (view.empty ? 62 : 0)}px)`;
  byId("workpiece").classList.toggle("absent", view.empty);
  if (byId("sound").checked) sound(view.beeps.slice(0, 4));
}

async function tick() {
  try {
    show(await (await post(bench.dataset.tick)).json());
    setTimeout(tick, FRAME_MS);
  } catch (error) {
    bench.dataset.state = "off";
    complain(`${error.message} Load this page again to switch the gauge on.`);
  }
}

// One after another, or quick presses could overtake each other.
function press(key) {
  presses = presses
    .then(() => post(bench.dataset.press, new URLSearchParams({ key })))
    .catch((error) => complain(error.message));
}

bench.addEventListener("click", (event) => {
  const key = event.target.closest("[data-key]")?.dataset.key;
  if (key) press(key);
});

document.addEventListener("keydown", (event) => {
  if (event.target.matches("#size, select") || event.altKey || event.ctrlKey || event.metaKey) return;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  if (key in KEYS) press(KEYS[key]);
  else if (key === "m") byId("jaws").click();
  else return;
  event.preventDefault();
});

byId("size").addEventListener("input", () => {
  byId("part-typed").checked = true;
});

tick();
