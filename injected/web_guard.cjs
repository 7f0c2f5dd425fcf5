// Stops the web's ways to connect, in a page or in a global object of Node. `escape` notes an
// attempt and returns the error for it. The function is sent to the page as text, so it stands alone.
module.exports = function guardWeb(realm, escape, isRunners) {
  const GUARDED = Symbol.for("scuri.guarded");
  const refusal = (address) => {
    const url = String(address?.url ?? address);
    if (/^(data|blob):/.test(url) || isRunners(url)) return undefined;
    // A query or a password may be secret.
    return escape(`opens a connection to ${url.replace(/[?#].*/, "").replace(/\/\/[^/]*@/, "//")}`);
  };
  const refuse = (address) => {
    const error = refusal(address);
    if (error) throw error;
  };
  const trap = (object, name, handler) => {
    const original = object?.[name];
    if (typeof original !== "function" || original[GUARDED]) return;
    const get = (target, key) => key === GUARDED || target[key];
    object[name] = new Proxy(original, { ...handler, get });
  };
  const before = (check) => ({
    apply(target, self, args) {
      check(self, ...args);
      return Reflect.apply(target, self, args);
    },
  });

  trap(realm, "fetch", {
    apply(target, self, args) {
      const error = refusal(args[0]);
      return error ? realm.Promise.reject(error) : Reflect.apply(target, self, args);
    },
  });
  const opened = new WeakMap();
  const request = realm.XMLHttpRequest?.prototype;
  trap(request, "open", before((self, _method, url) => opened.set(self, url)));
  trap(request, "send", before((self) => refuse(opened.get(self))));
  trap(realm.navigator, "sendBeacon", before((_self, url) => refuse(url)));
  for (const name of ["WebSocket", "EventSource", "WebTransport", "RTCPeerConnection"]) {
    trap(realm, name, {
      construct(target, args, subclass) {
        refuse(name === "RTCPeerConnection" ? "a peer" : args[0]);
        return Reflect.construct(target, args, subclass);
      },
    });
  }
};
