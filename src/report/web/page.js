// Lights up the chosen step of a proof, in the list and in the graph, with its parents, literals and unifier.

/**
 * @param {Element} proof
 * @returns {(index: number) => void} Chooses a step.
 */
function chooser(proof) {
  const items = proof.querySelectorAll(".steps li");
  const nodes = proof.querySelectorAll(".node");
  return (index) => {
    const item = items[index];
    if (!item) return;
    for (const lit of proof.querySelectorAll(".chosen, .parent, .lit")) lit.classList.remove("chosen", "parent", "lit");
    for (const part of [item, nodes[index]]) part.classList.add("chosen");
    for (const edge of proof.querySelectorAll(`[data-to="${index}"]`)) edge.classList.add("lit");
    for (const parent of (item.getAttribute("data-parents") ?? "").split(" ").filter(Boolean)) {
      const [line, literal] = parent.split(":");
      for (const part of [items[Number(line)], nodes[Number(line)]]) part.classList.add("parent");
      if (literal) items[Number(line)].querySelectorAll(".literal")[Number(literal)]?.classList.add("lit");
    }
    nodes[index].scrollIntoView({ block: "nearest", inline: "center" });
    item.scrollIntoView({ block: "nearest" });
  };
}

/** The proof that the keys act on: the last one clicked. */
let current = document.querySelector(".proof");

for (const proof of document.querySelectorAll(".proof")) {
  const choose = chooser(proof);
  proof.addEventListener("click", (event) => {
    const step = event.target instanceof Element ? event.target.closest("[data-step]") : null;
    current = proof;
    if (step) choose(Number(step.getAttribute("data-step")));
  });
  document.addEventListener("keydown", (event) => {
    const at = Number(proof.querySelector(".chosen")?.getAttribute("data-step") ?? -1);
    /** @type {Record<string, number | undefined>} */
    const moves = { ArrowDown: at + 1, ArrowRight: at + 1, ArrowUp: at - 1, ArrowLeft: at - 1, Home: 0 };
    const target = event.key === "End" ? proof.querySelectorAll(".steps li").length - 1 : moves[event.key];
    if (proof !== current || target === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    choose(target);
  });
}
