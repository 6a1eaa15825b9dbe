"""Driving the pages as a person does."""

from contextlib import contextmanager
from urllib.parse import parse_qsl, urlsplit

CALLBACKS = "**/_dash-update-component*"
SETTLED = """(skipped) => window.gcdash?.page
    && gcdash.all("[data-channel]").every((part) =>
        part.closest("[hidden]") || skipped.includes(part.dataset.channel) || part.dataset.busy === "false")
    && gcdash.all("[data-slider]").every((holder) => holder.querySelector("[role=slider][aria-label]"))"""
DRAWN = """() => !gcdash.motion && gcdash.all("[data-plot]:not([data-plot=migration])").every((frame) =>
    frame.closest(".cause:not(:empty) ~ *") || !frame.offsetParent
    || frame.querySelector(".js-plotly-plot")?.data?.length
        && !frame.matches(".painted") && !frame.querySelector(".dash-graph--pending"))"""


def settle(page, skipped=("curve",)):
    """Wait until every picture has caught up with the link. The slow migration curve is left."""
    page.wait_for_function(SETTLED, arg=list(skipped))
    page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
    page.wait_for_function(DRAWN)
    page.wait_for_function(SETTLED, arg=list(skipped))


def link_of(page):
    return dict(parse_qsl(urlsplit(page.url).query, keep_blank_values=True))


def type_into(page, name, text):
    page.locator(f"#input-{name}").fill(text)
    page.locator(f"#input-{name}").press("Enter")


def set_value(page, name, text):
    """Type a value that is valid and new, and wait for its pictures."""
    before = page.url
    type_into(page, name, text)
    page.wait_for_function("(before) => location.href !== before", arg=before)
    settle(page)


def choose(page, identifier, label):
    page.locator(f"#{identifier}").click()
    page.get_by_role("option", name=label, exact=True).click()


def type_text(page, identifier, text):
    page.fill(f"#{identifier}", text)
    page.press(f"#{identifier}", "Enter")


def upload(page, form, name, data):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    page.locator(f"#{form}-upload input").set_input_files(file)


def grab(page, name):
    """Press on a slider's thumb. Returns a function that moves it to a share of its length."""
    slider = page.locator(f"#slider-{name}")
    slider.get_by_role("slider").hover()
    page.mouse.down()
    box = slider.bounding_box()
    return lambda share: page.mouse.move(box["x"] + share * box["width"], box["y"] + box["height"] / 2)


def figure(page, name):
    """What plotly has drawn."""
    return page.evaluate(
        """(name) => {
            const { data, layout } = document.querySelector(`#plot-${name} .js-plotly-plot`);
            return JSON.parse(JSON.stringify({ data, layout }));
        }""",
        name,
    )


def trace(page, plot, name):
    return next(item for item in figure(page, plot)["data"] if item.get("name") == name)


@contextmanager
def halfway(visit, address, channel):
    """A page whose long work stays at its first piece during the block, however fast the machine is."""
    asked = []

    def hold(route):
        if f'"ask-{channel}"' not in route.request.post_data:
            return route.fallback()
        asked.append(route)
        return None if asked[1:] else route.fallback()

    page = visit(address, settled=False, prepare=lambda page: page.route(CALLBACKS, hold))
    page.wait_for_function("(id) => document.getElementById(id)?.value < 1", arg=f"progress-{channel}")
    yield page
    page.unroute(CALLBACKS)  # which lets the held request go


def play_until(page, day):
    """Press Play, and Pause in the first screen past `day`. Returns the plots that were painted then."""
    page.get_by_role("button", name="Play").click()
    return page.wait_for_function(
        """(day) => {
            if (!(gcdash.byId("time-label").textContent.replace("Day", "") > day)) return;
            if (gcdash.byId("play").getAttribute("aria-label") !== "Pause") return;
            const painted = gcdash.all(".painted").map(({ dataset }) => dataset.plot);
            return painted.length && (gcdash.byId("play").click(), painted);
        }""",
        arg=day,
    ).json_value()


def delay_network(page, milliseconds):
    session = page.context.new_cdp_session(page)
    session.send("Network.enable")
    conditions = {"offline": False, "latency": milliseconds, "downloadThroughput": -1, "uploadThroughput": -1}
    session.send("Network.emulateNetworkConditions", conditions)
