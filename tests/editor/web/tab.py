"""A browser tab with the editor in it, and what a user does there."""


class Tab:
    def __init__(self, page):
        self.page = page

    def lesson(self, number, within="#board"):
        return self.page.locator(f'{within} [data-lesson="{number}"]').first

    def mark(self, when, within="#board"):
        return self.page.locator(f'{within} .mark[data-time^="{when}"]').first

    def point_at(self, target, across=0.8):
        target.wait_for()
        box = target.bounding_box()
        self.page.mouse.move(box["x"] + across * box["width"], box["y"] + box["height"] / 2, steps=3)

    def grab(self, source):
        self.point_at(source, 0.2)
        self.page.mouse.down()
        box = source.bounding_box()
        self.page.mouse.move(box["x"] + 0.2 * box["width"] + 10, box["y"] + box["height"] / 2)

    def drag(self, source, target):
        self.grab(source)
        self.point_at(target)
        self.page.mouse.up()

    def sees(self, selector, words):
        self.page.locator(selector, has_text=words).first.wait_for()

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
