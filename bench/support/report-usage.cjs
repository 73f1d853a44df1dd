// Preloaded into a measured command: at exit it writes what the process used to descriptor 3.
const { readFileSync, writeSync } = require("node:fs");
const { isMainThread } = require("node:worker_threads");

function peakKilobytes() {
  try {
    // On Linux maxRSS starts at the size of the parent process, and this does not.
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]);
  } catch {
    return process.resourceUsage().maxRSS;
  }
}

if (isMainThread) {
  process.on("exit", () => {
    const { user, system } = process.cpuUsage();
    writeSync(3, JSON.stringify({ cpuSeconds: (user + system) / 1e6, peakMegabytes: (peakKilobytes() * 1024) / 1e6 }));
  });
}
