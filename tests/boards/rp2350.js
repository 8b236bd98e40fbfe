// Runs an image on rp2350js, for test_pico2.py. Reads the plan from stdin and prints what happened, both as JSON.
// Times are the chip's own, in microseconds.

const fs = require("node:fs");
const path = require("node:path");
const { RP2350, USBCDC, GPIOPinState } = require("rp2350js");

const DISPLAY = 0x3c;
const I2C_BYTE_US = 9 / 0.4;
const TX_EMPTY = 1 << 4;
const SIO = { out: 0x10, enable: 0x30, set: 0x08, clear: 0x10 };

// Two instructions that rp2350js 2.0.1 gets wrong, and without which MicroPython opens no file and drives no pin.
function mendInstructions() {
  const thumb = require(path.join(require.resolve("rp2350js"), "../cortex-m33/execute-thumb32"));
  const execute = thumb.executeThumb32;
  thumb.executeThumb32 = (core, address, first, second) => {
    const registers = core.regs.r;
    const sign = { 0xf20f: 1, 0xf2af: -1 }[first & 0xfbff];
    if (sign && !(second & 0x8000)) {
      // ADR counts from the program counter rounded down to a word.
      const offset = (((first >> 10) & 1) << 11) | (((second >> 12) & 7) << 8) | (second & 0xff);
      registers[(second >> 8) & 15] = (((address + 4) & ~3) + sign * offset) >>> 0;
      return 1;
    }
    if ((first & 0xfff0) === 0xec40 && (second & 0xffb) === 0x040) {
      // MCRR p0, #4 sets one pin's output (c0) or its enable (c4): see pico-sdk's gpio_coproc.h.
      const pin = registers[second >> 12];
      const register = (second & 4 ? SIO.enable : SIO.out) + (registers[first & 15] & 1 ? SIO.set : SIO.clear);
      core.chip.sio.writeUint32(register, 1 << pin, core.coreIndex);
      return 1;
    }
    return execute(core, address, first, second);
  };
}

function run({ uf2, inputs, outputs, until_us }) {
  const chip = new RP2350({ coreArch: "arm" });
  chip.logger = { debug() {}, info() {}, warn() {}, error() {} };
  chip.loadFirmware(uf2);
  const now = () => chip.clock.nanos / 1000;
  const after = (us, action) => chip.clock.createAlarm(action).schedule(us * 1000);
  const seen = { outputs: [], display: [], console: "" };

  new USBCDC(chip.usbCtrl).onSerialData = (data) => (seen.console += Buffer.from(data));
  for (const [us, pin, level] of inputs) after(us, () => chip.gpio[pin].setInputValue(Boolean(level)));
  for (const pin of outputs) {
    chip.gpio[pin].addListener((state) => seen.outputs.push([now(), pin, state === GPIOPinState.High]));
  }

  const [bus] = chip.i2c;
  let message = [];
  bus.onConnect = (address) =>
    after(I2C_BYTE_US, () => {
      bus.completeConnect(address === DISPLAY);
      if (address !== DISPLAY) bus.setInterrupts(TX_EMPTY); // the abort empties the FIFO, which pico-sdk waits for
    });
  bus.onWriteByte = (byte) => {
    message.push(byte);
    after(I2C_BYTE_US, () => bus.completeWrite(true));
  };
  bus.onStop = () => {
    if (message.length) seen.display.push([now(), message]);
    message = [];
    bus.completeStop();
  };

  while (now() < until_us) chip.step();
  return seen;
}

mendInstructions();
console.log(JSON.stringify(run(JSON.parse(fs.readFileSync(0)))));
