package shop;

class Sibling extends shop.Util.inner.plain { }
