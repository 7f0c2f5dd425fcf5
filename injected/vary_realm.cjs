// Changes the clock, the locale and the random numbers of a global object. These functions are
// sent to the page as text, so they use nothing but each other.

function shiftClock(realm, shift) {
  const SHIFTED = Symbol.for("scuri.shifted");
  const RealDate = realm.Date;
  if (RealDate[SHIFTED]) return;
  const realNow = RealDate.now;
  const now = () => realNow() + shift;
  Object.defineProperty(RealDate, SHIFTED, { value: true });
  RealDate.now = now;
  realm.Date = RealDate.prototype.constructor = new Proxy(RealDate, {
    construct: (target, args, subclass) =>
      Reflect.construct(target, args.length > 0 ? args : [now()], subclass),
    apply: () => new RealDate(now()).toString(),
  });
}

/** Node takes its locale from the environment, but Windows, a browser and jsdom do not. */
function changeLocale(realm, locale) {
  const withLocale = (args, at) => Object.assign([...args], { [at]: args[at] ?? locale });
  const byDefault = (object, name, at) => {
    object[name] = new Proxy(object[name], {
      apply: (target, self, args) => Reflect.apply(target, self, withLocale(args, at)),
      construct: (target, args, subclass) =>
        Reflect.construct(target, withLocale(args, at), subclass),
    });
  };
  for (const name of Object.getOwnPropertyNames(realm.Intl)) {
    if (realm.Intl[name].supportedLocalesOf) byDefault(realm.Intl, name, 0);
  }
  for (const { prototype } of [realm.Date, realm.Number, realm.String]) {
    for (const name of Object.getOwnPropertyNames(prototype)) {
      if (/^(toLocale|localeCompare)/.test(name)) {
        byDefault(prototype, name, name === "localeCompare" ? 1 : 0);
      }
    }
  }
  const navigator = realm.navigator && Object.getPrototypeOf(realm.navigator);
  for (const [name, value] of [["language", locale], ["languages", [locale]]]) {
    if (navigator && name in navigator) {
      Object.defineProperty(navigator, name, { get: () => value, configurable: true });
    }
  }
}

/**
 * Returns a function that restarts the random numbers for a test. Under the seed 1 each lies half
 * the range away from the plain run's, so that a coin toss cannot agree by luck.
 */
function varyRealm(realm, variation) {
  if (variation) {
    shiftClock(realm, variation.clockShift);
    changeLocale(realm, variation.locale);
  }
  const seed = variation?.seed;
  let state = 0;
  realm.Math.random = () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    const number = ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
    return seed === 1 ? (number + 0.5 + 1 / 4093) % 1 : number;
  };
  return (name) => {
    state = seed === undefined || seed === 1 ? 0 : seed + 1;
    for (const letter of name) state = (Math.imul(state, 31) + letter.charCodeAt(0)) | 0;
  };
}

module.exports = { shiftClock, changeLocale, varyRealm };
