// Loaded ahead of the command, to report the peak memory and the processor time of its process.
process.on('exit', () => {
    const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
    process.stderr.write(`peak kilobytes ${maxRSS}, processor seconds ${(userCPUTime + systemCPUTime) / 1e6}\n`);
});
