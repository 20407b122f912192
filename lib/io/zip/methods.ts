/** The compression methods that NumPy uses. */
export const STORED = 0;
export const DEFLATED = 8;
