process.on("exit", (code) => console.log("leaving with", code));
setTimeout(() => console.log("never"), 1000);
(async () => { try { await 0; process.exit(259); } catch { console.log("never"); } finally { console.log("never"); } })();
