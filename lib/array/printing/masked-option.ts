import { checkBoolean } from '../../support/options.js';
import { checkText } from './options.js';

class MaskedPrintOption {
  #display = '--';
  #isEnabled = true;

  /** The text of a masked element. */
  display(): string {
    return this.#display;
  }

  /** Changes the text of a masked element, which at first is '--'. */
  setDisplay(text: string): void {
    this.#display = checkText('the display', text);
  }

  /** Whether masked elements print as `display()`, and not as the fill value. */
  enabled(): boolean {
    return this.#isEnabled;
  }

  /** With false, a masked element prints as the fill value of its array. */
  enable(flag = true): void {
    this.#isEnabled = checkBoolean('the flag', flag, true);
  }

  /** The same as `display()`. */
  toString(): string {
    return this.#display;
  }
}

/** How the masked elements of arrays print. */
export const maskedPrintOption: MaskedPrintOption = new MaskedPrintOption();
