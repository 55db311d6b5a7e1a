// A user's tests, for a runner that gives them jsdom's globals.
import { job, jobGives } from "./projects.js";

/** They need `k`, `sync`, `os`, `t`, `fs`, and the runner's own object as `runner`. */
export const jsdomSuite = `${job}
  const must = (result) => { if (result.isErr()) throw k.toError(result.error); return result.value; };
  const node = process.execPath;
  let dir;
  beforeEach(() => void (dir = fs.realpathSync(fs.mkdtempSync("job"))));
  afterEach(() => void runner.useRealTimers());

  test("the job, in a window", async () => {
    expect(document.title).toBe("");
    expect(await job(k, sync, dir)).toBe(${JSON.stringify(jobGives)});
  });

  describe.each(["real", "fake"])("with %s timers", (timers) => {
    beforeEach(() => void (timers === "fake" && runner.useFakeTimers()));
    test("updates follow each other, and leave no lock", async () => {
      fs.writeFileSync(dir + "/a.json", "0");
      const add = () => k.updateJson(dir + "/a.json", t.number, (n) => n + 1);
      for (const result of await Promise.all([add(), add(), add()])) must(result);
      must(sync.updateJson(dir + "/a.json", t.number, (n) => n + 1));
      expect(must(await k.readJson(dir + "/a.json", t.number))).toBe(4);
      expect(fs.readdirSync(dir).join()).toBe("a.json");
    });
    test("a lock excludes another, until it is closed", async () => {
      const held = must(await k.lock(dir + "/a"));
      expect((await k.lock(dir + "/a", { wait: false })).error.kind).toBe("Busy");
      must(await held.close());
      must(await must(await k.lock(dir + "/a", { wait: false })).close());
      expect(fs.readdirSync(dir).length).toBe(0);
    });
    test("many calls at once", async () => {
      const paths = [..."abcdefghijkl"].map((name) => dir + "/" + name);
      for (const call of [(path) => k.writeFile(path, "a"), k.remove])
        for (const result of await Promise.all(paths.map((path) => call(path)))) must(result);
      expect(fs.readdirSync(dir).length).toBe(0);
    });
    test("processes", async () => {
      const echo = ["-e", "process.stdin.pipe(process.stdout)"];
      expect(String(must(await os.run(node, echo, { input: Uint8Array.of(97) })).stdout)).toBe("a");
      const child = must(await os.startProcess(node, echo));
      must(await child.stdin.write("b").andThen(() => child.stdin.close()));
      expect(String(must(await k.readAll(child.stdout)))).toBe("b");
      must(await child.close());
    });
  });

  test("the window's signals stop a process and a watch", async () => {
    const stop = new AbortController();
    const running = os.run(node, ["-e", "setTimeout(() => {}, 60000)"], { signal: stop.signal });
    const watching = k.watch(dir, { signal: stop.signal, onReady: () => stop.abort() }).toArray();
    expect((await watching).error.kind).toBe("Aborted");
    expect((await running).error.kind).toBe("Aborted");
  });
  test("fake timers end a wait", async () => {
    runner.useFakeTimers();
    const read = () => sync.readText(dir + "/late");
    const reading = k.retry(read, { backoff: 600000, kinds: ["NotFound"] });
    fs.writeFileSync(dir + "/late", "a");
    await runner.advanceTimersByTimeAsync(600000);
    expect(must(await reading)).toBe("a");
  });
  test("the window's URL and bytes are paths and content", async () => {
    const url = new URL("file://" + dir + "/a");
    must(await k.writeFile(url, new window.Uint8Array([97])));
    expect(must(sync.readText(window.Uint8Array.from(Buffer.from(dir + "/a"))))).toBe("a");
  });
  test("web streams", async () => {
    const out = k.bytesWriter();
    await k.toWebReadable(k.bytesReader(Uint8Array.of(97))).pipeTo(k.toWebWritable(out));
    expect(String(out.bytes())).toBe("a");
  });`;

/** How many tests that is. */
export const jsdomTests = 13;
