export interface Mailer {
  send(to: string, subject: string): void;
}
