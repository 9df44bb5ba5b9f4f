// Zooms and drags pictures, and lights up the chosen step of a proof with its parents, literals and unifier.

/**
 * @param {Element} graph
 * @param {AbortSignal} [signal]
 * @returns {(node: Element) => void} Brings a node into view, at a size at which it can be read.
 */
function viewer(graph, signal) {
  const svg = /** @type {SVGSVGElement} */ (graph.querySelector("svg"));
  const whole = { width: svg.viewBox.baseVal.width, height: svg.viewBox.baseVal.height };
  const scale = () => svg.getScreenCTM()?.a ?? 1;
  /** @type {(x: number, y: number) => DOMPoint} */
  const inPicture = (x, y) => new DOMPoint(x, y).matrixTransform(svg.getScreenCTM()?.inverse());
  const fit = () => {
    graph.classList.remove("zoomed");
    svg.setAttribute("viewBox", `0 0 ${whole.width} ${whole.height}`);
  };
  /** @type {(point: {x: number, y: number}, size: number, at?: {x: number, y: number}) => void} Puts a point of the picture at one of the window. */
  const show = (point, size, at) => {
    graph.classList.add("zoomed");
    const frame = svg.getBoundingClientRect();
    const zoom = Math.min(3, Math.max(size, Math.min(1, frame.width / whole.width, frame.height / whole.height)));
    const [width, height] = [frame.width / zoom, frame.height / zoom];
    const x = point.x - (at ? (at.x - frame.x) / zoom : width / 2);
    const y = point.y - (at ? (at.y - frame.y) / zoom : height / 2);
    /** @type {(start: number, seen: number, all: number) => number} */
    const within = (start, seen, all) => (seen >= all ? (all - seen) / 2 : Math.max(0, Math.min(start, all - seen)));
    svg.setAttribute("viewBox", `${within(x, width, whole.width)} ${within(y, height, whole.height)} ${width} ${height}`);
  };
  graph.querySelector(".zoom")?.addEventListener("click", (event) => {
    const action = event.target instanceof Element ? event.target.getAttribute("data-zoom") : null;
    const { x, y, width, height } = svg.viewBox.baseVal;
    if (action === "fit") fit();
    else if (action) show({ x: x + width / 2, y: y + height / 2 }, scale() * (action === "in" ? 1.6 : 1 / 1.6));
  });
  svg.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    show(inPicture(event.x, event.y), scale() * Math.exp(-Math.max(-50, Math.min(50, event.deltaY)) / 150), event);
  }, { passive: false });
  /** @type {Map<number, {x: number, y: number}>} */
  const pointers = new Map();
  const grip = () => {
    const [a, b = a] = pointers.values();
    return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, span: Math.hypot(a.x - b.x, a.y - b.y) || 1 };
  };
  svg.addEventListener("pointerdown", (event) => pointers.set(event.pointerId, { x: event.x, y: event.y }));
  for (const end of /** @type {const} */ (["pointerup", "pointercancel"])) addEventListener(end, (event) => pointers.delete(event.pointerId), { signal });
  addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    const before = grip();
    pointers.set(event.pointerId, { x: event.x, y: event.y });
    const now = grip();
    if (pointers.size > 1 || graph.classList.contains("zoomed")) show(inPicture(before.x, before.y), (scale() * now.span) / before.span, now);
  }, { signal });
  return (node) => {
    const [seen, frame] = [node.getBoundingClientRect(), svg.getBoundingClientRect()];
    const isInside = seen.left >= frame.left && seen.right <= frame.right && seen.top >= frame.top && seen.bottom <= frame.bottom;
    if (!isInside || scale() < 0.6) show(inPicture(seen.x + seen.width / 2, seen.y + seen.height / 2), Math.max(scale(), 0.8));
  };
}

/** @type {WeakMap<Element, (node: Element) => void>} */
const viewers = new WeakMap();

/**
 * @param {Element} proof
 * @param {number} index
 * @param {Element | null} clicked The copy of its node to go to, if not the first.
 */
function choose(proof, index, clicked) {
  const [list, graph] = [proof.querySelector(".steps"), proof.querySelector(".graph")];
  const item = list?.children[index];
  if (!list || !graph || !(item instanceof HTMLElement)) return;
  for (const lit of proof.querySelectorAll(".chosen, .parent, .lit")) lit.classList.remove("chosen", "parent", "lit");
  for (const part of proof.querySelectorAll(`[data-step="${index}"]`)) part.classList.add("chosen");
  for (const edge of proof.querySelectorAll(`[data-to="${index}"]`)) edge.classList.add("lit");
  for (const parent of (item.dataset.parents ?? "").split(" ").filter(Boolean)) {
    const [line, literal] = parent.split(":");
    for (const part of proof.querySelectorAll(`[data-step="${line}"]`)) part.classList.add("parent");
    const literals = list.children[Number(line)].querySelectorAll(".literal");
    if (literal || literals.length === 1) literals[Number(literal)]?.classList.add("lit");
  }
  const node = clicked ?? graph.querySelector(".chosen");
  if (node) viewers.get(graph)?.(node);
  list.scrollTop = Math.min(item.offsetTop, Math.max(list.scrollTop, item.offsetTop + item.offsetHeight - list.clientHeight));
}

/**
 * Brings a report to life, until the signal.
 * @param {HTMLElement} report
 * @param {AbortSignal} [signal]
 */
export function enliven(report, signal) {
  for (const graph of report.querySelectorAll(".graph")) viewers.set(graph, viewer(graph, signal));
  /** The proof that the keys act on: the last one clicked. */
  let current = report.querySelector(".proof");
  for (const proof of report.querySelectorAll(".proof")) {
    proof.addEventListener("focusin", () => (current = proof));
    proof.addEventListener("click", (event) => {
      const step = event.target instanceof Element ? event.target.closest("[data-step]") : null;
      current = proof;
      if (step) choose(proof, Number(step.getAttribute("data-step")), step.closest(".node"));
    });
  }
  report.addEventListener("keydown", (event) => {
    const at = Number(current?.querySelector(".chosen")?.getAttribute("data-step") ?? -1);
    /** @type {Record<string, number | undefined>} */
    const moves = { ArrowDown: at + 1, ArrowRight: at + 1, ArrowUp: at - 1, ArrowLeft: at - 1, Home: 0 };
    const target = event.key === "End" ? (current?.querySelectorAll(".steps li").length ?? 0) - 1 : moves[event.key];
    if (!current || target === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    choose(current, target, null);
  }, { signal });
}
