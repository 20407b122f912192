import { checkBoolean } from '../../support/options.js';
import { checkText } from './options.js';

class MaskedPrintOption {
  #display = '--';
  #isEnabled = true;

  /** The text of a masked element. */
  display(): string {
    return this.#display;
  }

  setDisplay(text: string): void {
    this.#display = checkText('the display', text);
  }

  enabled(): boolean {
    return this.#isEnabled;
  }

  /** With false, a masked element prints as the fill value of its array. */
  enable(flag = true): void {
    this.#isEnabled = checkBoolean('the flag', flag, true);
  }

  toString(): string {
    return this.#display;
  }
}

/** How the masked elements of arrays print. */
export const maskedPrintOption: MaskedPrintOption = new MaskedPrintOption();
