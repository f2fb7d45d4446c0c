import fc from 'fast-check';

// Property tests are repeatable. Set FOURFOLD_SEED to try other inputs.
fc.configureGlobal({ seed: Number(process.env.FOURFOLD_SEED ?? 4) });
