import { limits } from './limits';

limits.most = 5;
