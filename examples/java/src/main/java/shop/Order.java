package shop;

import java.util.ArrayList;
import java.util.List;
import shop.catalog.Product;

/** What a customer buys at one time. */
public class Order {
  private final Customer customer;
  private final List<Product> products = new ArrayList<>();

  Order(Customer customer) {
    this.customer = customer;
  }

  public void add(Product product) {
    products.add(product);
  }

  public long total() {
    return products.stream().mapToLong(Product::cents).sum();
  }
}
