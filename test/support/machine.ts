/** Runs work with a property of an object replaced. */
export async function replacing<T>(
  object: object,
  key: string,
  value: unknown,
  work: () => T,
): Promise<Awaited<T>> {
  const real = Object.getOwnPropertyDescriptor(object, key)!;
  Object.defineProperty(object, key, { value, configurable: true });
  try {
    return await work();
  } finally {
    Object.defineProperty(object, key, real);
  }
}

export const onPlatform = <T>(platform: string, work: () => T) =>
  replacing(process, "platform", platform, work);

/** Runs work in a real environment that holds only the given variables. */
export async function withEnv<T>(env: object, work: () => T): Promise<Awaited<T>> {
  const become = (wanted: object) => {
    for (const name of Object.keys(process.env)) delete process.env[name];
    Object.assign(process.env, wanted);
  };
  const real = { ...process.env };
  become(env);
  try {
    return await work();
  } finally {
    become(real);
  }
}
