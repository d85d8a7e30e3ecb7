"""Reading a result's figures in tests."""


def figure(result, method, name):
    return result.methods[method].summary[name].value
