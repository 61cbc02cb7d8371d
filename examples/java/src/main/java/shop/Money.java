package shop;

/** An amount in the shop's one currency. */
public record Money(long cents) {
  public Money plus(Money other) {
    return new Money(cents + other.cents);
  }

  public Money times(int factor) {
    return new Money(cents * factor);
  }

  public Money less(int percent) {
    return new Money(cents * (100 - percent) / 100);
  }
}
