// Moves a picture's traffic, and lets a button pause it. It costs nothing while it is paused or out of sight.
// The function that it returns is to be called after each new scene.
function cndpTraffic(root, pause) {
  const calm = matchMedia("(prefers-reduced-motion: reduce)");
  let streams = [];
  let paused;
  let inView = false;
  let timer;

  function drive() {
    if (timer || paused || !inView || pause.hidden) return;
    const since = performance.now();
    const wait = Math.min(40 + streams.length, 100); // many roads take long to paint, and a redraw should go first
    timer = setTimeout(() => {
      timer = undefined;
      const seconds = Math.min(performance.now() - since, 200) / 1000;
      const moving = !paused && getComputedStyle(root).visibility === "visible";
      for (const cars of moving ? streams : []) {
        cars.driven = (cars.driven ?? 0) + seconds * cars.mark.speed;
        cars.driven %= parseFloat(cars.mark["stroke-dasharray"].split(" ")[1]);
        cars.style.strokeDashoffset = -cars.driven;
      }
      drive();
    }, wait);
  }

  function setPaused(value) {
    paused = value;
    pause.textContent = paused ? "Move traffic" : "Pause traffic";
    drive();
  }

  pause.addEventListener("click", () => setPaused(!paused));
  calm.addEventListener("change", () => setPaused(calm.matches));
  setPaused(calm.matches);
  new IntersectionObserver((entries) => {
    inView = entries.at(-1).isIntersecting;
    drive();
  }).observe(root);
  return () => {
    streams = root.querySelectorAll("[data-speed]");
    pause.hidden = !streams.length;
    drive();
  };
}
