"""The board's server as a process, and its pages in headless Chromium."""

import json
import re
import subprocess
import sys
import time
import urllib.error
import urllib.request
from contextlib import suppress

from selenium import webdriver
from selenium.common.exceptions import WebDriverException
from selenium.webdriver import ActionChains
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

# Only so that a broken page fails in the end. Nothing is timed.
PATIENCE_SECONDS = 40
DESK, PHONE = (1440, 900), (390, 800)
PLAN = "SELECT operation_id, proposed_machine_id, proposed_start FROM dfjsp.operations ORDER BY 1"


def until(condition):
    """The first true value. An element may be drawn again just as it is read."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < deadline:
        with suppress(WebDriverException):
            if value := condition():
                return value
        time.sleep(0.05)
    value = condition()
    assert value
    return value


class Server:
    def __init__(self, database, *options, port=0):
        command = [sys.executable, "-Pm", "dfjsp", "board", "-d", database, "--port", str(port)]
        self.process = subprocess.Popen([*command, *options], stdout=subprocess.PIPE, text=True)
        self.link = re.search(r"http\S+", self.process.stdout.readline())[0]
        self.url, _, self.token = self.link.partition("?token=")
        self.port = int(re.search(r":(\d+)/", self.url)[1])

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.wait()
        self.process.stdout.close()

    def client(self, secret=None):
        return Client(self, self.token if secret is None else secret)


class Client:
    """Asks as the pages' scripts do."""

    def __init__(self, server, secret):
        self.url, self.cookie = server.url, f"dfjsp_{server.port}={secret}"

    def ask(self, path, body=None, **headers):
        """The status and the answer. A header that is None is left out."""
        own = {"Cookie": self.cookie, "X-Dfjsp": "1", "Content-Type": "application/json"}
        own |= {name.replace("_", "-"): value for name, value in headers.items()}
        data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        request = urllib.request.Request(
            self.url + path, data, {name: value for name, value in own.items() if value}
        )
        try:
            response = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request)
        except urllib.error.HTTPError as error:
            response = error
        with response:
            self.headers = response.headers
            self.cookie = response.headers.get("Set-Cookie", self.cookie).partition(";")[0]
            is_json = response.headers.get_content_type() == "application/json"
            return response.status, json.load(response) if is_json else response.read()

    def ok(self, path, body=None):
        status, answer = self.ask(path, body)
        assert status == 200, answer
        return answer


class Browser:
    def __init__(self, *arguments):
        options = webdriver.ChromeOptions()
        # Chromium's sandbox cannot start as root, nor in most containers.
        for argument in ("headless=new", "no-sandbox", "disable-dev-shm-usage", *arguments):
            options.add_argument(f"--{argument}")
        options.add_argument("--disable-background-networking")
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        self.driver = webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options)

    def open(self, url, size=DESK):
        width, height = size
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1}
        self.devtools("Emulation.setDeviceMetricsOverride", **metrics, mobile=size == PHONE)
        self.driver.get(url)

    def devtools(self, command, **parameters):
        return self.driver.execute_cdp_cmd(command, parameters)

    def go_offline(self, is_offline):
        self.devtools("Network.enable")
        speeds = {"latency": 0, "downloadThroughput": -1, "uploadThroughput": -1}
        self.devtools("Network.emulateNetworkConditions", offline=is_offline, **speeds)

    def script(self, source, *arguments):
        return self.driver.execute_script(source, *arguments)

    def one(self, selector):
        return until(lambda: self.driver.find_element(By.CSS_SELECTOR, selector))

    def text(self, selector):
        """What can be seen of all that is selected."""
        return self.script(
            "return [...document.querySelectorAll(arguments[0])]"
            ".filter(e => e.checkVisibility()).map(e => e.innerText).join('\\n')",
            selector,
        )

    def sees(self, selector, words):
        try:
            until(lambda: words in self.text(selector))
        except AssertionError:
            raise AssertionError(f"{words!r} is not in {self.text(selector)!r}") from None

    def button(self, label, within="body"):
        return self.script(
            "return [...document.querySelectorAll(`${arguments[1]} :is(button, a)`)]"
            ".find(e => e.checkVisibility() && e.innerText.startsWith(arguments[0]))",
            label,
            within,
        )

    def press(self, label, within="body"):
        until(lambda: (button := self.button(label, within)) and (button.click() or True))

    def tap(self, label, within="body"):
        """On a terminal, which takes a quicker second tap for half of a double one."""
        time.sleep(0.65)
        self.press(label, within)

    def fill(self, selector, value):
        """Once it can be seen: a closed dialog still holds its last form."""
        until(
            lambda: self.script(
                """const field = document.querySelector(arguments[0]);
                   if (!field?.checkVisibility()) return false;
                   field.value = arguments[1];
                   return ['input', 'change'].every(type =>
                     field.dispatchEvent(new Event(type, {bubbles: true})));""",
                selector,
                value,
            )
        )

    def keys(self, *keys):
        ActionChains(self.driver).send_keys(*keys).perform()

    def place_of(self, operation):
        """The middle of its bar, on the screen."""
        return until(
            lambda: self.script(
                """const found = [...drawn.bookings].find(([, {bar, use, fitting}]) =>
                     bar.operation.id === arguments[0] && !use && !fitting && !bar.isPast);
                   const box = found?.[0].querySelector('.bar').getBoundingClientRect();
                   return box && [box.x + box.width / 2, box.y + box.height / 2];""",
                operation,
            )
        )

    def mouse(self, kind, x, y):
        held = int(kind != "mouseReleased")
        self.devtools(
            "Input.dispatchMouseEvent",
            type=kind,
            x=x,
            y=y,
            button="left",
            buttons=held,
            clickCount=1,
        )

    def touch(self, *places):
        """A finger comes down on the first, and is lifted from the last."""
        for i, (x, y) in enumerate(places):
            kind = "touchMove" if i else "touchStart"
            self.devtools("Input.dispatchTouchEvent", type=kind, touchPoints=[{"x": x, "y": y}])
        self.devtools("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])

    def click_bar(self, operation):
        """Once the forecast is there. It draws the chart again, which would swallow the click."""
        self.place_of(operation)
        is_drawn = "return live.storedId !== null || forecast.of === live.beside.applied"
        until(lambda: self.script(is_drawn))
        place = self.place_of(operation)
        for kind in ("mousePressed", "mouseReleased"):
            self.mouse(kind, *place)

    def drag(self, operation, machine, hours, drop=True):
        x, y = self.place_of(operation)
        across, to_y = self.script(
            """const [, canvas] = [...drawn.canvases].find(([row]) => row.id === arguments[0]);
               return [arguments[1] * 3600 / (view.until - view.since) * drawn.width,
                       canvas.getBoundingClientRect().y + 12];""",
            machine,
            hours,
        )
        self.mouse("mousePressed", x, y)
        self.mouse("mouseMoved", x + across / 2, (y + to_y) / 2)
        self.mouse("mouseMoved", x + across, to_y)
        if drop:
            self.mouse("mouseReleased", x + across, to_y)
        return x + across, to_y

    def faults(self):
        """Errors of scripts, and what the page's policy has blocked. A refusal is no fault."""
        log = self.driver.get_log("browser")
        return [entry["message"] for entry in log if entry["source"] != "network"]
