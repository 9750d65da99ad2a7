package org.lyapunov4j.internal.calls;

import org.lyapunov4j.internal.Bindings;

/** A choice in a native call. {@code lyapunov4j_codes.h} says what each means. */
public enum Flag {
  DISCRETE(Bindings.FLAG_DISCRETE),
  TRANSPOSED(Bindings.FLAG_TRANSPOSED),
  GENERALIZED(Bindings.FLAG_GENERALIZED),
  FORM_SUPPLIED(Bindings.FLAG_FORM_SUPPLIED),
  TRIANGULAR(Bindings.FLAG_TRIANGULAR),
  LOWER(Bindings.FLAG_LOWER),
  FACTORS(Bindings.FLAG_FACTORS),
  SHARP(Bindings.FLAG_SHARP),
  WANT_SOLUTION(Bindings.FLAG_WANT_SOLUTION),
  WANT_SEPARATION(Bindings.FLAG_WANT_SEPARATION),
  WANT_CONDITION(Bindings.FLAG_WANT_CONDITION),
  WANT_ERROR(Bindings.FLAG_WANT_ERROR),
  FORM_TRUSTED(Bindings.FLAG_FORM_TRUSTED),
  SCALED(Bindings.FLAG_SCALED),
  UNIT_FREE(Bindings.FLAG_UNIT_FREE),
  THREE_WORDS(Bindings.FLAG_THREE_WORDS),
  ONE_WORD(Bindings.FLAG_ONE_WORD);

  final int bit;

  Flag(int bit) {
    this.bit = bit;
  }
}
