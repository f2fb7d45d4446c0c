// The public surface of `fourfold/service`.

export { startService, type Service, type ServiceOptions } from './service';
