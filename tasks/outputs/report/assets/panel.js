// The list beside the map: the routes on show, or the stops of one.

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function coloured(node, colour) {
  node.style.setProperty("--colour", colour);
  return node;
}

const swatch = (colour) => coloured(element("i", {className: "swatch"}), colour);

function routeList(routes, depots, choose) {
  if (!routes.length) return [element("p", {className: "note"}, "No routes.")];
  const entry = (className, title, facts, choice) => element(
    "button", {className, onclick: () => choose(choice)}, element("span", {}, title), element("small", {}, facts),
  );
  return routes.flatMap((route, index) => {
    const gauge = element("i", {className: "gauge", title: `${Math.round(100 * route.used)}% full`});
    gauge.style.setProperty("--used", `${100 * route.used}%`);
    const button = entry("route", route.id, route.facts, {route: route.route});
    if (!route.isShipment) button.append(coloured(gauge, route.colour));
    if (routes[index - 1]?.depot === route.depot) return [button];
    const depot = depots[route.depot];
    const count = routes.filter((other) => other.depot === route.depot).length;
    const heading = entry("depot", depot.text, count === 1 ? "1 route" : `${count} routes`, {depot: route.depot});
    heading.prepend(swatch(depot.colour));
    return [heading, button];
  });
}

function stopList(route, depot, choose) {
  const entry = (mark, title, facts) =>
    element("li", {}, element("b", {}, mark), element("span", {}, title), element("small", {}, facts));
  const stops = route.stops.map((stop, index) => entry(index + 1, stop.title, stop.facts));
  const atDepot = (facts) => entry("■", depot.title, facts);
  const entries = route.isShipment ? stops : [atDepot(`leaves ${route.leaves}`), ...stops, atDepot(`back ${route.back}`)];
  return [
    element("button", {className: "back", onclick: () => choose({})}, "‹ All routes"),
    element("h3", {}, `Route ${route.id}`),
    element("p", {className: "note"}, route.description),
    coloured(element("ol", {}, ...entries), route.colour),
  ];
}
