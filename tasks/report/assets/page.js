// Keeps the map, the list beside it and the tables in step with what the reader has chosen.

const byId = (id) => document.getElementById(id);
const bodyRows = (id) => [...(byId(id)?.tBodies[0].rows ?? [])];
const plan = JSON.parse(byId("plan").textContent);
const choice = {depot: null, day: null, route: null};

plan.depots.forEach((depot, index) => Object.assign(depot, {depot: index, colour: colourAt(index)}));
plan.routes.forEach((route, index) => Object.assign(route, {route: index}));

function chosenPart() {
  const isOfDepot = (item) => choice.depot === null || item.depot === choice.depot;
  const isChosen = (item) => isOfDepot(item) && (choice.day === null || item.day === choice.day);
  const chosen = plan.routes.filter(isChosen);
  const hasOneDepot = chosen.every((route) => route.depot === chosen[0].depot);
  const candidates = chosen.map((route, index) => ({...route, colour: colourAt(hasOneDepot ? index : route.depot)}));
  const isolated = candidates.find((route) => route.route === choice.route);
  const routes = isolated ? [isolated] : candidates;
  const networks = new Set(routes.map((route) => route.network));
  const cells = byId("show-cells").checked ? plan.cells.filter((cell) => networks.has(cell.network)) : [];
  return {
    routes,
    isolated,
    others: isolated ? candidates.filter((route) => route !== isolated && route.depot === isolated.depot) : [],
    depots: plan.depots.filter((depot) => "x" in depot && (isolated ? depot.depot === isolated.depot : isOfDepot(depot))),
    unplanned: byId("show-unplanned").checked && !isolated ? plan.unplanned.filter(isChosen) : [],
    cells: cells.map((cell) => ({...cell, colour: colourAt(cell.depot)})),
  };
}

function choose(change) {
  Object.assign(choice, {route: null}, change);
  const part = chosenPart();
  map.draw(part);
  map.fit();
  const {isolated, routes} = part;
  const list = isolated ? stopList(isolated, plan.depots[isolated.depot], choose) : routeList(routes, plan.depots, choose);
  byId("panel").replaceChildren(...list);
  byId("panel").scrollTop = 0;
  byId("depot").value = choice.depot ?? "";
  byId("day").value = choice.day ?? "";
  for (const row of bodyRows("route-table")) row.ariaCurrent = Number(row.dataset.index) === choice.route;
}

function linkToMap(tableId, items, choiceOf) {
  for (const row of bodyRows(tableId)) {
    const item = items[row.dataset.index];
    row.cells[0].prepend(swatch(colourAt(item.depot)));
    row.tabIndex = 0;
    row.onkeydown = (event) => event.key === "Enter" && row.click();
    row.onclick = () => {
      choose({depot: null, day: null, ...choiceOf(item)});
      byId("explorer").scrollIntoView({block: "nearest"});
    };
  }
}

function sortBy(heading) {
  const table = heading.closest("table");
  const direction = heading.ariaSort === "ascending" ? -1 : 1;
  const {compare} = new Intl.Collator(undefined, {numeric: true});
  const valueOf = ({dataset, textContent}) => dataset.value ?? textContent;
  const rows = bodyRows(table.id).sort((...pair) => {
    const [a, b] = pair.map((row) => valueOf(row.cells[heading.cellIndex]));
    return direction * (heading.matches(".number") ? a - b : compare(a, b));
  });
  table.tBodies[0].append(...rows);
  for (const other of table.tHead.rows[0].cells) other.ariaSort = null;
  heading.ariaSort = direction > 0 ? "ascending" : "descending";
}

function wireControls() {
  byId("depot").onchange = ({target}) => choose({depot: target.value === "" ? null : Number(target.value)});
  byId("day").onchange = ({target}) => choose({day: target.value || null});
  byId("show-cells").onchange = byId("show-unplanned").onchange = () => map.draw(chosenPart());
  byId("show-streets").onchange = ({target}) => map.showStreets(target.checked);
  byId("zoom-in").onclick = () => map.zoom(2);
  byId("zoom-out").onclick = () => map.zoom(0.5);
  byId("zoom-fit").onclick = () => map.fit();
  document.onkeydown = (event) => event.key === "Escape" && choose({});
  for (const heading of document.querySelectorAll("th")) heading.onclick = () => sortBy(heading);
  linkToMap("depot-table", plan.depots, ({depot}) => ({depot}));
  linkToMap("route-table", plan.routes, ({route}) => ({route}));
  map.whenStreetsAnswer(() => {
    byId("show-streets").parentElement.hidden = false;
    byId("show-streets").checked = true;
    map.showStreets(true);
  });
}

// Draws a figure in its place, and has a still copy of it made for print.css.
async function embed(figure) {
  const [view] = (await Bokeh.embed.embed_item(figure)).roots;
  addEventListener("beforeprint", () => {
    const place = byId(figure.target_id);
    place.parentElement.querySelector(".still")?.remove();
    place.after(Object.assign(view.export().canvas, {className: "still", style: ""}));
  });
  return view;
}

const [mapFigure, ...trendFigures] = JSON.parse(byId("figures").textContent);
const map = new PlanMap(await embed(mapFigure), plan.land, (route) => choose({route}));
choose({});
wireControls();
await Promise.all(trendFigures.map(embed));
document.body.dataset.ready = "";
