declare module 'beeper';
