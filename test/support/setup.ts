import fc from 'fast-check';

// Every property test is seeded. SBC80_SEED tries another seed.
fc.configureGlobal({ seed: Number(process.env.SBC80_SEED ?? 1976) });
