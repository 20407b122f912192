import { checkBoolean, refuseOptions } from '../../support/options.js';
import { checkText } from './options.js';

class MaskedPrintOption {
  #display = '--';
  #isEnabled = true;

  /** The text of a masked element. */
  display(): string {
    refuseOptions('display', arguments[0]);
    return this.#display;
  }

  /** Changes the text of a masked element, which at first is '--'. */
  setDisplay(text: string): void {
    refuseOptions('setDisplay', arguments[1]);
    this.#display = checkText('the display', text);
  }

  /** Whether masked elements print as `display()`, and not as the fill value. */
  enabled(): boolean {
    refuseOptions('enabled', arguments[0]);
    return this.#isEnabled;
  }

  /** With false, a masked element prints as the fill value of its array. */
  enable(flag = true): void {
    refuseOptions('enable', arguments[1]);
    this.#isEnabled = checkBoolean('the flag', flag, true);
  }

  /** The same as `display()`. */
  toString(): string {
    refuseOptions('toString', arguments[0]);
    return this.#display;
  }
}

/** How the masked elements of arrays print. */
export const maskedPrintOption: MaskedPrintOption = new MaskedPrintOption();
