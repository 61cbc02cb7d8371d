package shop;

import java.util.ArrayList;
import java.util.List;

public class Customer {
  private final String name;
  private final List<Order> orders = new ArrayList<>();
  private String address;

  public Customer(String name) {
    this.name = name;
  }

  public void moveTo(String address) {
    this.address = address;
  }

  public Order startOrder() {
    Order order = new Order(this);
    orders.add(order);
    return order;
  }
}
