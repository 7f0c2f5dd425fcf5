import { limits } from './limits';
import './raise-limits';

export function most(): number {
  return limits.most;
}
