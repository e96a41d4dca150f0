package shop;

import static shop.Util.Texts.*;

import shop.Util.Texts.Framed;
import shop.Util.inner.plain;

class App {
    void run(String email) {
        System.out.println(blank(email));
        System.out.println(same(email)); // expect: pii-in-logs
        System.out.println(new Framed(email).frame());
        System.out.println(new plain().drop(email));
        System.out.println(new Sibling().drop(email));
    }
}
