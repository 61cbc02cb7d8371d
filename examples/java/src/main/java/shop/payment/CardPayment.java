package shop.payment;

import java.time.YearMonth;
import shop.Money;

public class CardPayment implements Payment {
  private final String token;
  private final YearMonth expiry;

  public CardPayment(String token, YearMonth expiry) {
    this.token = token;
    this.expiry = expiry;
  }

  @Override
  public boolean collect(Money amount) {
    return !token.isEmpty() && !expiry.isBefore(YearMonth.now());
  }
}
