// A phone on a music stand must not dim while both hands are on the instrument.

let lock = null;

export function keepAwake(wanted) {
  lock?.then((held) => held?.release());
  lock = wanted ? navigator.wakeLock?.request("screen").catch(() => null) : null;
}
