//! Drives headless Chromium with a real mouse and keyboard, by the DevTools protocol over a pipe.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

/// Chromium wants the pipe on descriptors 3 and 4, and will not sandbox itself as root.
const LAUNCH: &str = r#"[ "$(id -u)" = 0 ] && set -- "$@" --no-sandbox
exec chromium --headless --disable-gpu --disable-quic --no-first-run --disable-sync \
  --disable-background-networking --disable-component-update --remote-debugging-pipe \
  --window-size=1400,900 "$@" 3<&0 4>&1 >/dev/null 2>&1"#;

pub struct Browser {
    process: Child,
    replies: BufReader<ChildStdout>,
    folder: TempDir,
    session: Option<Value>,
    calls: u64,
}

impl Browser {
    pub fn new() -> Browser {
        let folder = tempfile::tempdir().unwrap();
        let profile = format!("--user-data-dir={}", folder.path().join("profile").display());
        let mut command = Command::new("sh");
        command.args(["-c", LAUNCH, "sh", &profile]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().unwrap();
        let replies = BufReader::new(process.stdout.take().unwrap());
        let mut browser = Browser { process, replies, folder, session: None, calls: 0 };
        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let attach = json!({"targetId": target["targetId"], "flatten": true});
        browser.session = Some(browser.call("Target.attachToTarget", attach)["sessionId"].take());
        for domain in ["Page", "Runtime", "Network", "Log"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser
    }

    /// Fails the test if the page has thrown, logged an error, or asked for anything but a file.
    fn receive(&mut self) -> Value {
        let mut bytes = Vec::new();
        self.replies.read_until(0, &mut bytes).unwrap();
        assert_eq!(bytes.pop(), Some(0), "chromium is not on PATH, or has died");
        let message: Value = serde_json::from_slice(&bytes).unwrap();
        let url = message["params"]["request"]["url"].as_str();
        assert!(url.is_none_or(|url| url.starts_with("file:")), "{message}");
        assert!(message["method"] != "Runtime.exceptionThrown", "{message}");
        assert!(message["params"]["entry"]["level"] != "error", "{message}");
        message
    }

    fn send(&mut self, method: &str, params: Value) {
        self.calls += 1;
        let mut message = json!({"id": self.calls, "method": method, "params": params});
        if let Some(session) = &self.session {
            message["sessionId"] = session.clone();
        }
        write!(self.process.stdin.as_ref().unwrap(), "{message}\0").unwrap();
    }

    pub fn call(&mut self, method: &str, params: Value) -> Value {
        self.send(method, params);
        loop {
            let mut message = self.receive();
            if message["id"] == self.calls {
                assert!(message["error"].is_null(), "{message}");
                return message["result"].take();
            }
        }
    }

    pub fn open(&mut self, extension: &str, contents: &str) {
        let path = self.folder.path().join(format!("{}.{extension}", self.calls));
        std::fs::write(&path, contents).unwrap();
        let url = format!("file://{}", path.display());
        self.send("Page.navigate", json!({"url": url}));
        while self.receive()["params"]["frame"]["url"] != url {}
        while self.receive()["method"] != "Page.loadEventFired" {}
    }

    /// `all(selector)` is an array of elements there.
    pub fn eval(&mut self, expression: &str) -> Value {
        let expression =
            format!("{{ const all = s => [...document.querySelectorAll(s)]; {expression} }}");
        let request =
            json!({"expression": expression, "returnByValue": true, "awaitPromise": true});
        let mut reply = self.call("Runtime.evaluate", request);
        assert!(reply["exceptionDetails"].is_null(), "{reply}");
        reply["result"]["value"].take()
    }

    /// The text of each visible element that `selector` finds.
    pub fn texts(&mut self, selector: &str) -> Vec<String> {
        let texts =
            format!("all({selector:?}).filter(e => e.checkVisibility()).map(e => e.textContent)");
        serde_json::from_value(self.eval(&texts)).unwrap()
    }

    /// Moves the mouse to the first element that `selector` finds with `text` in it.
    pub fn point(&mut self, selector: &str, text: &str) -> Value {
        let mut event = self.eval(&format!(
            "const e = all({selector:?}).find(e => e.textContent.includes({text:?}));
             e.scrollIntoView({{block: 'center', inline: 'center'}});
             const r = e.getBoundingClientRect();
             ({{type: 'mouseMoved', x: r.x + r.width / 2, y: r.y + r.height / 2}})"
        ));
        self.call("Input.dispatchMouseEvent", event.clone());
        (event["button"], event["clickCount"]) = ("left".into(), 1.into());
        event
    }

    pub fn click(&mut self, selector: &str, text: &str) {
        let mut event = self.point(selector, text);
        for kind in ["mousePressed", "mouseReleased"] {
            event["type"] = kind.into();
            self.call("Input.dispatchMouseEvent", event.clone());
        }
    }

    /// `keys` are names such as `a` and `ArrowUp`, with spaces between them.
    pub fn press(&mut self, keys: &str) {
        for key in keys.split(' ') {
            for kind in ["keyDown", "keyUp"] {
                self.call("Input.dispatchKeyEvent", json!({"type": kind, "key": key}));
            }
        }
    }
}

impl Drop for Browser {
    /// Chromium shuts down, with its helpers, when its pipe is closed.
    fn drop(&mut self) {
        drop(self.process.stdin.take());
        let _ = std::io::copy(&mut self.replies, &mut std::io::sink());
        let _ = self.process.wait();
    }
}
