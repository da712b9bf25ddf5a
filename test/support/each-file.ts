// A worker loads each module once for all its test files, which halves the suite's time. So a helper's top level runs
// only for the first file, and what every file needs goes through `forEachFile`.
const setUps = [];

/** Runs `setUp` for this test file and for each later one. It may call `afterAll`. */
export function forEachFile(setUp) {
  setUps.push(setUp);
  setUp();
}

export const beginFile = () => setUps.forEach((setUp) => setUp());
