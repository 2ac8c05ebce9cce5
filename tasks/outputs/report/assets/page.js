// Keeps the map, the list beside it and the tables in step with what the reader has chosen.

const byId = (id) => document.getElementById(id);
const bodyRows = (id) => [...(byId(id)?.tBodies[0].rows ?? [])];
const plan = JSON.parse(byId("plan").textContent);
const choice = {depot: null, day: null, route: null};

plan.depots.forEach((depot, index) => Object.assign(depot, {depot: index, colour: colourAt(index)}));
plan.routes.forEach((route, index) => Object.assign(route, {route: index, colour: colourAt(route.depot)}));

// The routes of one depot get a colour each, as there are no depots to tell apart.
function recoloured(routes) {
  if (routes.some((route) => route.depot !== routes[0].depot)) return routes;
  return routes.map((route, index) => ({...route, colour: colourAt(index)}));
}

// Without case or accents, so that "izmir" finds "İzmir".
const folded = (text) => text.normalize("NFD").replace(/\p{Mn}/gu, "").toUpperCase();

function isSought(route) {
  const sought = folded(byId("search").value.trim());
  const texts = [route.id, route.truck, ...route.stops.map((stop) => stop.title)];
  return !sought || texts.some((text) => folded(text).includes(sought));
}

function chosenPart() {
  const isOfDepot = (item) => choice.depot === null || item.depot === choice.depot;
  const isChosen = (item) => isOfDepot(item) && (choice.day === null || item.day === choice.day);
  const candidates = recoloured(plan.routes.filter(isOfDepot)).filter(isChosen).filter(isSought);
  const isolated = candidates.find((route) => route.route === choice.route);
  const routes = isolated ? [isolated] : candidates;
  const networks = new Set(routes.map((route) => route.network));
  const cells = byId("show-cells").checked ? plan.cells.filter((cell) => networks.has(cell.network)) : [];
  const isNarrowed = isolated || byId("search").value;
  const isShownDepot = isNarrowed ? ({depot}) => routes.some((route) => route.depot === depot) : isOfDepot;
  return {
    routes,
    isolated,
    others: isolated ? candidates.filter((route) => route !== isolated && isShownDepot(route)) : [],
    depots: plan.depots.filter((depot) => "x" in depot && isShownDepot(depot)),
    unplanned: byId("show-unplanned").checked && !isNarrowed ? plan.unplanned.filter(isChosen) : [],
    cells: cells.map((cell) => ({...cell, colour: colourAt(cell.depot)})),
  };
}

function choose(change) {
  Object.assign(choice, {route: null}, change);
  const part = chosenPart();
  map.draw(part);
  map.fit();
  const list = part.isolated
    ? stopList(part.isolated, plan.depots[part.isolated.depot], choose)
    : routeList(part.routes, plan.depots, choose);
  byId("panel").replaceChildren(...list);
  byId("panel").scrollTop = 0;
  byId("depot").value = choice.depot ?? "";
  byId("day").value = choice.day ?? "";
  for (const row of bodyRows("route-table")) row.ariaCurrent = Number(row.dataset.index) === choice.route;
  for (const trip of document.querySelectorAll(".trip")) trip.ariaCurrent = Number(trip.dataset.index) === choice.route;
}

function showOnMap(change) {
  byId("search").value = "";
  choose({depot: null, day: null, ...change});
  byId("explorer").scrollIntoView({block: "nearest"});
}

function wireWeek(week) {
  const readout = byId("readout");
  week.onpointerover = ({target}) => readout.textContent = target.dataset.label ?? "";
  week.addEventListener("focusin", week.onpointerover);
  week.onclick = ({target}) => {
    const trip = target.closest("[data-index]");
    if (trip) showOnMap({route: Number(trip.dataset.index)});
  };
}

function linkToMap(tableId, items, choiceOf) {
  for (const row of bodyRows(tableId)) {
    const item = items[row.dataset.index];
    row.cells[0].prepend(swatch(item.colour));
    row.tabIndex = 0;
    row.onkeydown = (event) => event.key === "Enter" && row.click();
    row.onclick = () => showOnMap(choiceOf(item));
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
  byId("search").oninput = () => choose({});
  byId("zoom-in").onclick = () => map.zoom(2);
  byId("zoom-out").onclick = () => map.zoom(0.5);
  byId("zoom-fit").onclick = () => map.fit();
  document.onkeydown = (event) => event.key === "Escape" && choose({});
  for (const heading of document.querySelectorAll("th")) heading.onclick = () => sortBy(heading);
  linkToMap("depot-table", plan.depots, ({depot}) => ({depot}));
  linkToMap("route-table", recoloured(plan.routes), ({route}) => ({route}));
}

async function wireStreets(box) {
  if (!await map.streetsAnswer()) return box.parentElement.append(" (no answer)");
  box.onchange = () => map.showStreets(box.checked);
  box.disabled = false;
  box.click();
}

// The figures are in the order of the page's charts. Each has a still copy made of it for print.css.
async function embed(figure, index) {
  const place = document.querySelectorAll(".chart")[index];
  const [view] = (await Bokeh.embed.embed_item(figure, place)).roots;
  addEventListener("beforeprint", () => {
    place.parentElement.querySelector(".still")?.remove();
    place.after(Object.assign(view.export().canvas, {className: "still", style: ""}));
  });
  return view;
}

const [mapFigure, ...otherFigures] = JSON.parse(byId("figures").textContent);
const map = new PlanMap(await embed(mapFigure, 0), plan.land, (route) => choose({route}));
choose({});
wireControls();
if (byId("week")) wireWeek(byId("week"));
if (byId("show-streets")) wireStreets(byId("show-streets"));
await Promise.all(otherFigures.map((figure, index) => embed(figure, index + 1)));
document.body.dataset.ready = "";
