package shop.payment;

import shop.Money;

/** A way to get the money for an order. */
public interface Payment {
  /** Returns whether the amount is as good as paid. */
  boolean collect(Money amount);
}
