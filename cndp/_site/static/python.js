// The page's side of Python, which runs in one worker. That starts at the first request, and again after it was stopped.
const cndpPython = (() => {
  const waiting = []; // the requests, which the worker answers in their order
  const WAITING = "Waiting, because Python is still busy with another cell or picture on this page.";
  let worker;
  let hasStarted = false;
  let news = {}; // what the worker is doing, and which `share` of that is done

  const isSandboxed = cndpPage.isServed && origin === "null";

  function whyAbsent() {
    if (!cndpPage.isServed) return "Python cannot start on a page that was opened from disk.";
    if (typeof WebAssembly !== "object" || !window.Worker) return "This browser has no WebAssembly, which Python needs.";
    if (!window.cndpParts) return "This copy of the website has no Python.";
    return isSandboxed ? "Python cannot start, because this page is shown in a sandboxed frame." : "";
  }

  function announce(next) {
    news = next;
    waiting.forEach((each, place) => each.status.say(place && hasStarted ? WAITING : (news.text ?? "Computing…"), news.share));
  }

  // Static hosts allow no shared memory, by which Python could be interrupted. So the worker is ended.
  function end(reason) {
    worker?.terminate();
    worker = undefined;
    hasStarted = false;
    news = {};
    for (const each of waiting.splice(0)) each.reject(reason);
  }

  function hear({ data }) {
    const output = data.output && JSON.parse(data.output);
    hasStarted ||= Boolean(data.hasStarted);
    if (data.news ?? output?.news) announce(data.news ?? output.news);
    else if (output) waiting[0].show(output);
    else if (data.failure) end({ text: data.failure });
    else {
      waiting.shift().resolve(JSON.parse(data.reply));
      announce({});
    }
  }

  function start() {
    if (worker || cndpPython.absent) return;
    const address = new URL(`worker.js?v=${cndpParts["cndp.zip"].version}`, cndpPage.folder);
    worker = new Worker(address, { type: "module" });
    worker.onmessage = hear;
    worker.onerror = async () => end({ text: `Python could not be started. ${await cndpPage.whyNotRun(address)}` });
    worker.postMessage({ parts: cndpParts });
    news = { text: "Fetching Python…", share: 0 };
  }

  // The line that says what Python is doing, with the button that stops it. It shows only if the answer is slow.
  function statusLine() {
    const words = cndpMake("span", { role: "status" });
    const bar = cndpMake("progress", { ariaLabel: "Progress" });
    const stop = cndpPage.button("Stop", () => end({ text: "Stopped." }));
    const element = cndpMake("p", { className: "cndp-status", hidden: true }, words, bar, stop);
    function say(text, share) {
      if (words.textContent !== text) words.textContent = text;
      if (share === undefined) bar.removeAttribute("value");
      else bar.value = share;
    }
    return { element, say };
  }

  // Resolves with the reply. If there is none, it rejects with a `text` that says why.
  async function ask(request, status, show = (_output) => {}) {
    start();
    const slow = setTimeout(() => (status.element.hidden = false), 300);
    try {
      return await new Promise((resolve, reject) => {
        waiting.push({ resolve, reject, status, show });
        worker.postMessage({ request: JSON.stringify(request) });
        announce(news);
      });
    } finally {
      clearTimeout(slow);
      status.element.hidden = true;
    }
  }

  return { absent: whyAbsent(), wayOut: () => (isSandboxed ? cndpPage.wayOut() : []), start, ask, statusLine };
})();
