function checked(variables: Record<string, string | undefined>): { from: string } {
  if (!variables['MAIL_FROM']) throw new Error('MAIL_FROM is not set');
  return { from: variables['MAIL_FROM'] };
}

export const settings = checked(process.env);
