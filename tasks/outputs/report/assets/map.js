// The map: fills the layers of map_figure.py with the part of the plan that is chosen.

const PALETTE = [
  "#2563b0", "#e07b1a", "#1f9370", "#8a4fbf", "#c2477f",
  "#1596b5", "#8c6d31", "#6b8e23", "#5560d6", "#66727f",
];
const SEA = "#d9e6f0";
const EARTH_RADIUS_M = 6378137;
const COAST_MIN_M_PER_PIXEL = 200; // closer than this, the rough coastline would put stops in the sea
const MIN_SPAN_M = 1500;
const MAX_NAMED_DEPOTS = 12;
const CROWD = 1500; // stops

const colourAt = (index) => PALETTE[index % PALETTE.length];
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

class PlanMap {
  constructor(view, land, onPick) {
    this.view = view;
    this.figure = view.model;
    this.landColour = this.figure.background_fill_color;
    this.fill("land", land);
    this.figure.y_range.change.connect(() => this.followZoom());
    this.figure.properties.inner_width.change.connect(() => this.fit());
    this.figure.properties.inner_height.change.connect(() => this.fit());
    const tap = this.layer("tap");
    tap.renderers = [this.layer("routes"), this.layer("stops")];
    tap.callback = {
      execute(_, {source}) {
        const route = source.data.route[source.inspected.indices[0]];
        queueMicrotask(() => onPick(route)); // not while Bokeh still looks through the other layer
      },
    };
  }

  layer(name) {
    return this.figure.document.get_model_by_name(name);
  }

  fill(name, rows) {
    const source = this.layer(name).data_source;
    source.data = Object.fromEntries(source.columns().map((field) => [field, rows.map((row) => row[field])]));
  }

  draw({routes, others, isolated, depots, unplanned, cells}) {
    const stops = routes.flatMap((route) => route.stops.map((stop, index) => ({
      ...stop,
      colour: route.colour,
      route: route.route,
      marker: isolated ? "circle" : stop.marker, // which has room for its number
      text: `${index + 1}`,
      label: `${stop.title}\nStop ${index + 1} of route ${route.id}\n${stop.facts}`,
    })));
    const weight = clamp(25 / Math.sqrt(stops.length), 0.35, 1.25);
    this.layer("routes").glyph.line_width = isolated ? 3 : 1.5 * weight + 0.2;
    this.layer("depot_legs").glyph.line_width = isolated ? 3 : 1.3 * weight;
    this.layer("depot_legs").glyph.line_alpha = 0.35 * Math.min(weight, 1);
    this.layer("stops").glyph.setv({size: isolated ? 18 : 7 * weight + 0.5, line_alpha: weight > 0.5 ? 1 : 0});
    this.layer("depots").glyph.size = depots.length > MAX_NAMED_DEPOTS ? 8 : 13;
    const parts = routes.filter((route) => !route.isShipment).map((route) => split(route, stops.length > CROWD));
    this.fill("routes", parts.map((part) => part.loaded));
    this.fill("depot_legs", parts.flatMap((part) => part.faint));
    this.fill("others", others);
    this.fill("stops", stops);
    this.fill("numbers", isolated ? stops : []);
    this.fill("depots", depots);
    this.fill("names", isolated || depots.length > MAX_NAMED_DEPOTS ? [] : depots);
    this.fill("unplanned", unplanned);
    this.fill("cells", cells);
    this.shown = [...routes, ...depots, ...unplanned];
  }

  fit() {
    const [xs, ys] = ["x", "y"].map((axis) => this.shown.flatMap((item) => item[axis]));
    if (!xs.length) return this.look(0, 3e6, 4e4);
    const {width, height} = this.view.frame.bbox;
    const [[left, right], [bottom, top]] = [xs, ys].map(extent);
    const needed = Math.max((right - left) / width, (top - bottom) / height, MIN_SPAN_M / height);
    this.look((left + right) / 2, (bottom + top) / 2, 1.16 * needed);
  }

  zoom(factor) {
    const {x_range: x, y_range: y} = this.figure;
    this.look((x.start + x.end) / 2, (y.start + y.end) / 2, this.metresPerPixel / factor);
  }

  look(x, y, metresPerPixel) {
    const {width, height} = this.view.frame.bbox;
    const around = (centre, metres) => ({start: centre - metres / 2, end: centre + metres / 2});
    if (!(width > 0 && height > 0)) return;
    this.figure.x_range.setv(around(x, width * metresPerPixel));
    this.figure.y_range.setv(around(y, height * metresPerPixel));
  }

  get metresPerPixel() {
    return this.figure.y_range.span / this.view.frame.bbox.height;
  }

  followZoom() {
    const hasCoast = this.metresPerPixel > COAST_MIN_M_PER_PIXEL;
    this.layer("land").visible = hasCoast;
    this.figure.background_fill_color = hasCoast ? SEA : this.landColour;
    const {start, end} = this.figure.y_range;
    const groundPerPixel = this.metresPerPixel / Math.cosh((start + end) / 2 / EARTH_RADIUS_M);
    const power = 10 ** Math.floor(Math.log10(120 * groundPerPixel));
    const metres = power * [5, 2, 1].find((step) => step * power <= 120 * groundPerPixel);
    const scale = document.getElementById("scale");
    scale.textContent = metres < 1000 ? `${metres} m` : `${metres / 1000} km`;
    scale.style.width = `${100 * metres / groundPerPixel / this.view.frame.bbox.width}%`;
  }

  // Tries one tile, so that a page without a network asks once and no more.
  streetsAnswer() {
    const tile = new Image();
    tile.src = this.layer("streets").tile_source.url.replace(/[{][xyz][}]/gi, "0");
    return tile.decode().then(() => true, () => false);
  }

  showStreets(isShown) {
    this.layer("streets").visible = isShown;
    document.getElementById("credit").hidden = !isShown;
  }
}

function extent(values) {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

// The empty way back is drawn faintly. On a crowded map so is the way out, which would hide the stops.
function split(route, isCrowded) {
  const distancesTo = (stop) => route.x.map((x, index) => Math.hypot(x - stop.x, route.y[index] - stop.y));
  const [toFirst, toLast] = [route.stops[0], route.stops.at(-1)].map(distancesTo);
  const last = toLast.lastIndexOf(extent(toLast)[0]);
  const first = isCrowded ? Math.min(toFirst.indexOf(extent(toFirst)[0]), last) : 0;
  const part = (from, to) => ({...route, x: route.x.slice(from, to), y: route.y.slice(from, to)});
  return {loaded: part(first, last + 1), faint: [part(0, first + 1), part(last)]};
}
