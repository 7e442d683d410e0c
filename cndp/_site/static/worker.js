// Python, in a thread of its own. It gets the list of its `parts`, and then one `request` after another for cndp/_browser.
const FOLDER = new URL("python/", import.meta.url);
const AT_ONCE = ["pyodide.asm.wasm.bin", "stdlib.zip.bin", "numpy.zip.bin", "highs.wasm.bin", "cndp.zip", "lock.json"];
const LIBRARIES = ["sympy", "networkx", "contourpy", "pygments"]; // each is fetched at its first import
const download = fetch;
const EMPTY_PROGRAM = new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0]); // in WebAssembly
class Refusal extends Error {} // by the server, so that trying again will not help
let parts;
let store; // the browser's cache for large files. A page that came without https has none.
let answer;

const addressOf = (name) => new URL(`${name}?v=${parts[name].version}`, FOLDER).href;
const tell = (text, share) => postMessage({ news: { text, share } });
const keep = (name, bytes) => store?.put(addressOf(name), new Response(bytes)).catch(() => {}); // it may be full

// A version is the beginning of a checksum. What was kept may be something else, such as a server's page for logging in.
async function kept(name) {
  const bytes = await (await store?.match(addressOf(name)))?.arrayBuffer();
  if (!bytes) return undefined;
  const checksum = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  const digits = Array.from(checksum, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return digits.startsWith(parts[name].version) ? bytes : undefined;
}

async function openStore() {
  try {
    store = await caches.open(`cndp ${FOLDER}`);
    const current = Object.keys(parts).map(addressOf);
    for (const entry of await store.keys()) if (!current.includes(entry.url)) await store.delete(entry);
  } catch {
    store = undefined;
  }
}

async function fetched(name, count) {
  const counter = new TransformStream({
    transform(chunk, onward) {
      count(chunk.length);
      onward.enqueue(chunk);
    },
  });
  const reply = await download(addressOf(name));
  const bytes = await new Response(reply.body.pipeThrough(counter)).arrayBuffer();
  if (!reply.ok) throw new Refusal(`The server answers with the status ${reply.status} for ${name}.`);
  if (name.endsWith(".bin") && bytes.byteLength !== parts[name].size) throw new Error(`${name} is missing or damaged`);
  await keep(name, bytes);
  return bytes;
}

async function fetchAll() {
  const total = AT_ONCE.reduce((sum, name) => sum + parts[name].size, 0);
  let arrived = 0;
  function count(size) {
    arrived += size;
    tell(`Fetching Python, ${Math.round(total / 1e6)} MB. Your browser will keep it.`, arrived / total);
  }
  async function unpacked(name) {
    const bytes = (await kept(name)) ?? (await fetched(name, count));
    if (!name.endsWith(".bin")) return bytes;
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).arrayBuffer();
  }
  return Promise.all(AT_ONCE.map(unpacked));
}

// An import cannot wait for a promise, so this request blocks. Only the worker is held up by that.
function fetchNow(name) {
  const request = new XMLHttpRequest();
  request.open("GET", addressOf(name), false);
  request.responseType = "arraybuffer";
  try {
    request.send();
  } catch {
    return undefined;
  }
  if (request.status !== 200 || request.response.byteLength !== parts[name].size) return undefined;
  keep(name, request.response);
  return request.response;
}

// A linear programme, as _engine/programmes/linear.py hands it over.
function solveLinear(highs, programme, options) {
  const { starts, indices, values, ...bounds } = programme.toJs({ dict_converter: Object.fromEntries });
  const size = { numRows: bounds.rowLower.length, numCols: bounds.colCost.length };
  const settings = Object.entries(options.toJs({ dict_converter: Object.fromEntries })).filter(([, value]) => value < Infinity);
  try {
    return highs.withModel({ ...size, ...bounds, matrix: { format: "csr", ...size, starts, indices, values } }, (model) => {
      model.options.set({ output_flag: false, ...Object.fromEntries(settings) });
      model.run();
      if (model.getModelStatus() !== highs.constants.modelStatus.optimal) return { status: `status ${model.getModelStatus()}` };
      const { colValue, rowDual } = model.getSolution();
      return { status: "optimal", value: model.getObjectiveValue(), colValue: [...colValue], rowDual: [...rowDual] };
    });
  } catch (error) {
    return { status: error.message };
  }
}

async function start() {
  await WebAssembly.compile(EMPTY_PROGRAM).catch(() => {
    // Pyodide would only log this, and never finish.
    throw new Refusal("The server's Content-Security-Policy forbids WebAssembly. Its script-src must allow 'wasm-unsafe-eval'.");
  });
  await openStore();
  const scripts = Promise.all(["pyodide.js", "pyodide.asm.js", "highs.js"].map((name) => import(addressOf(name))));
  const [[wasm, stdlib, numpy, highsWasm, cndp, lock], [loader, core, solver]] = await Promise.all([fetchAll(), scripts]);
  tell("Starting Python…");
  // Pyodide asks for two files by their names. It gets what has been fetched already, and nothing else.
  self.fetch = async (url) => new Response(String(url).endsWith(".wasm") ? wasm : stdlib, { headers: { "Content-Type": "application/wasm" } });
  const pyodide = await loader.loadPyodide({
    indexURL: FOLDER.href,
    createPyodideModule: core.default,
    lockFileContents: new TextDecoder().decode(lock),
    packageBaseUrl: FOLDER.href,
    env: { TQDM_DISABLE: "1", PYTHONDONTWRITEBYTECODE: "1" },
    stdin: () => null,
  });
  self.fetch = download;
  const highsProgram = await WebAssembly.compile(highsWasm);
  const highs = await solver.default({ instantiateWasm: (imports, done) => WebAssembly.instantiate(highsProgram, imports).then(done) });
  const ready = Object.fromEntries(await Promise.all(LIBRARIES.map(async (name) => [name, await kept(`${name}.zip.bin`)])));
  pyodide.registerJsModule("cndp_worker", {
    libraries: LIBRARIES,
    highs: (programme, options) => solveLinear(highs, programme, options),
    library(name) {
      tell(`Loading ${name}, and computing…`);
      return ready[name] ?? fetchNow(`${name}.zip.bin`);
    },
  });
  for (const archive of [numpy, cndp]) pyodide.unpackArchive(archive, "zip", { extractDir: "/lib/python3.14/site-packages" });
  pyodide.pyimport("cndp._browser.libraries").fetch_at_first_import();
  postMessage({ news: {}, hasStarted: true });
  return pyodide.pyimport("cndp._browser").answer;
}

let forbidden = "";
addEventListener("securitypolicyviolation", ({ effectiveDirective }) => (forbidden ||= effectiveDirective));

async function complain(error) {
  await new Promise((done) => setTimeout(done, 50)); // a policy reports a moment after it has refused
  const policy = forbidden && `The server's Content-Security-Policy forbids it, by ${forbidden}. That must allow 'self'.`;
  const cause = error instanceof Refusal ? error.message : policy || `Check the connection, and try again (${error.message}).`;
  postMessage({ failure: `Python could not be loaded. ${cause}` });
}

self.onmessage = async ({ data }) => {
  if (data.parts) {
    parts = data.parts;
    answer = start();
    answer.catch(complain);
    return;
  }
  const reply = await answer.catch(() => undefined);
  try {
    if (reply) postMessage({ reply: reply(data.request, (output) => postMessage({ output })) });
  } catch (error) {
    postMessage({ failure: `Python has crashed (${error.message.trim().split("\n").at(-1)}). It starts afresh when you try again.` });
  }
};
