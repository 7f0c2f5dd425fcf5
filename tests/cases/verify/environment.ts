export const environment = { key: 'sk-0123456789' };
