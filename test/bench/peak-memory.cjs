// Loaded ahead of the command, to report the peak memory of its process.
process.on('exit', () => console.error(`peak kilobytes ${process.resourceUsage().maxRSS}`));
