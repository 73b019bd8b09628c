"""Arguments: verify URL, secret, pass."""

import json
import sys

from flask import Flask
from flask_wtf import FlaskForm, RecaptchaField

url, secret, token = sys.argv[1:]
app = Flask(__name__)
app.config.update(RECAPTCHA_VERIFY_SERVER=url, RECAPTCHA_PRIVATE_KEY=secret, WTF_CSRF_ENABLED=False)


class Comment(FlaskForm):
    captcha = RecaptchaField()


with app.test_request_context(method="POST", data={"g-recaptcha-response": token}):
    assert not app.testing, "Flask-WTF verifies nothing in testing mode"
    print(json.dumps(Comment().validate_on_submit()))
