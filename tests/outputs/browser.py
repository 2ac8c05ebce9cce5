"""A report open in Chromium, with every request to the network refused or answered on the spot."""

from io import BytesIO

from PIL import Image

_PLACE = """([name, index]) => {
    const view = Bokeh.index.roots.find((root) => root.model.name === "map");
    const {x, y} = view.model.document.get_model_by_name(name).data_source.data;
    const {left, top} = view.el.getBoundingClientRect();
    return [left + view.frame.x_scale.compute(x[index]), top + view.frame.y_scale.compute(y[index])];
}"""

# While tiles load, Bokeh's promise may never settle, and `evaluate` has no timeout.
_READY = """Promise.race([
    Promise.all(Bokeh.index.roots.map((root) => root.ready)),
    new Promise((done) => setTimeout(done, 2000)),
])"""


class Report:
    def __init__(self, page):
        self.page = page
        page.route(lambda url: url.startswith("http"), self._answer)
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("dialog", lambda dialog: self.errors.append(dialog.message))
        page.on("console", self._note)

    def open(self, path, tile_colour=None):
        """Without a tile colour the page is offline."""
        self.errors, self.requests = [], []
        self._tile_colour = tile_colour
        self.page.emulate_media(media="null")
        self.page.goto(path.as_uri())
        self.page.wait_for_selector("body[data-ready]", state="attached")
        return self

    def _answer(self, route):
        self.requests.append(route.request.url)
        if not self._tile_colour:
            return route.abort()
        tile = BytesIO()
        Image.new("RGB", (256, 256), self._tile_colour).save(tile, "PNG")
        headers = {"Access-Control-Allow-Origin": "*"}
        return route.fulfill(body=tile.getvalue(), content_type="image/png", headers=headers)

    def _note(self, message):
        if message.type == "error" and "net::ERR_FAILED" not in message.text:
            self.errors.append(message.text)

    def layer(self, name):
        """The columns that a layer of the map is drawn from."""
        script = """(name) => Bokeh.index.roots.find((root) => root.model.name === "map")
            .model.document.get_model_by_name(name).data_source.data"""
        return self.page.evaluate(script, name)

    def place(self, name, index):
        """Where on the screen a point of a layer is."""
        self._settle()
        return self.page.evaluate(_PLACE, [name, index])

    def tooltip(self, name, index):
        self.page.mouse.move(*self.place(name, index))
        return self.page.locator(".bk-tooltip-content:visible").inner_text()

    def colours(self):
        """Those that the map shows on the screen, as `#rrggbb`."""
        self._settle()
        picture = Image.open(BytesIO(self.page.locator("#map").screenshot())).convert("RGB")
        return {"#" + bytes(colour).hex() for _, colour in picture.getcolors(2**24)}

    def column(self, table_id, title):
        titles = self.page.locator(f"#{table_id} th").all_text_contents()
        return self.page.locator(
            f"#{table_id} tbody td:nth-child({titles.index(title) + 1})"
        ).all_text_contents()

    def _settle(self):
        self.page.evaluate(_READY)
        self.page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
