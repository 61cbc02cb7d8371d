package shop.payment;

import java.time.LocalDate;
import shop.Address;
import shop.Money;

/** Lets the customer pay after the delivery. */
public class Invoice implements Payment {
  private static final int DAYS_TO_PAY = 14;

  private final Address billTo;
  private LocalDate due;

  public Invoice(Address billTo) {
    this.billTo = billTo;
  }

  @Override
  public boolean collect(Money amount) {
    due = LocalDate.now().plusDays(DAYS_TO_PAY);
    return true;
  }
}
