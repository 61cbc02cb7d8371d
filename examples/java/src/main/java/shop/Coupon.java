package shop;

/** Takes a share off the total of one order. */
public class Coupon {
  private final String code;
  private final int percent;

  public Coupon(String code, int percent) {
    this.code = code;
    this.percent = percent;
  }

  public Money applyTo(Money total) {
    return total.less(percent);
  }
}
